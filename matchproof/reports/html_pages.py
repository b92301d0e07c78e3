"""The template engine behind the HTML report and the rulebook."""

from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from matchproof import __version__
from matchproof.reports.html_ladders import blanks, drawn, is_figure
from matchproof.reports.html_standing import VERIFIED_MEANS
from matchproof.rulebook.checks import BASES
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.readings import open_points
from matchproof.runner.scope import notices_in_use
from matchproof.text import counted, printable


def _as_text(value: Any) -> Any:
    """Escaping stops markup; this also spells out control characters, such as those that reverse text."""
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return printable(value) if plain and not value.isprintable() else value


def asset(package: str, name: str) -> str:
    """A style sheet or a script, as it is shipped."""
    return (files(package) / "templates" / name).read_text("utf-8")


def environment(*packages: str) -> Environment:
    """Templates come from these packages, and then from the reports' own."""
    templates = Environment(
        loader=ChoiceLoader([PackageLoader(each) for each in (*packages, "matchproof.reports")]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_as_text,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(counted=counted, blanks=blanks, drawn=drawn, grouped="{:,}".format)
    templates.tests.update(figure=is_figure)
    templates.globals.update(
        version=__version__,
        bases=BASES,
        clauses=clauses(),
        notices=notices_in_use(),
        open_points=open_points(),
        verified_means=VERIFIED_MEANS,
    )
    return templates
