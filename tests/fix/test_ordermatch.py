"""QuickFIX's ordermatch example fails just what its findings explain, and each shows over raw FIX without the suite."""

import shutil
from pathlib import Path

import pytest

from examples.engines.catalogue import read_engines
from tests.fix.support import needs
from tests.real_engines import check_findings


@pytest.mark.slow
def test_each_failure_is_explained_and_reproduced(tmp_path):
    source = Path("/usr/share/doc/libquickfix-doc/examples/ordermatch")
    present = shutil.which("g++") and Path("/usr/include/quickfix").is_dir() and source.is_dir()
    needs(present, "g++, libquickfix-dev and libquickfix-doc")
    check_findings(read_engines()["ordermatch"], tmp_path)
