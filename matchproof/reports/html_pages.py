"""The template engine behind the HTML report and the rulebook."""

from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from matchproof import __version__
from matchproof.reports.html_ladders import blanks, drawn, is_figure
from matchproof.reports.html_standing import VERIFIED_MEANS
from matchproof.rulebook.checks import BASES, Step
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.features import FeatureFile
from matchproof.rulebook.readings import open_points
from matchproof.runner.results import Result
from matchproof.runner.scope import notices_in_use
from matchproof.text import counted, printable


def _as_text(value: Any) -> Any:
    """Escaping stops markup; this also spells out control characters, such as those that reverse text."""
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return printable(value) if plain and not value.isprintable() else value


def _steps_of(result: Result) -> tuple[Step, ...]:
    """A result keeps its scenario as lines of Gherkin. Nothing, if they cannot be read back whole."""
    parsed = FeatureFile.parse("\n".join(["Feature:", "Scenario: failure", *result.steps]), "failure")
    whole = len(parsed.scenarios) == 1 and not parsed.problems and not parsed.scenarios[0].description
    return parsed.scenarios[0].steps if whole else ()


def _stopping_step(result: Result, steps: tuple[Step, ...]) -> Step | None:
    """Only where no other step has the same words."""
    alike = [step for step in steps if f"{step.keyword} {step.text}" == result.step]
    return alike[0] if len(alike) == 1 else None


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
        steps_of=_steps_of,
        stopping_step=_stopping_step,
        clauses=clauses(),
        notices=notices_in_use(),
        open_points=open_points(),
        verified_means=VERIFIED_MEANS,
    )
    return templates
