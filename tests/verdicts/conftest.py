from functools import partial
from pathlib import Path

import pytest

from matchproof.engines import spec
from matchproof.engines.in_process import InProcessEngine


@pytest.fixture
def use(run, monkeypatch):
    """Puts what a factory makes in the place of the reference engine."""

    def use(factory, *arguments, waivers=()):
        engine = partial(InProcessEngine, partial(factory, *arguments))
        monkeypatch.setattr(spec, "connector", lambda target: engine)
        if waivers:
            lines = (f'{clause} = "By design"' for clause in waivers)
            Path("matchproof.toml").write_text("\n".join(["[engine]", 'spec = "reference"', "[waivers]", *lines]))

    return use
