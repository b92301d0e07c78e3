"""A run as one self-contained page, for an auditor or a vendor."""

import json
from base64 import b64encode
from collections import Counter
from hashlib import sha256

from markupsafe import Markup

from matchproof.reports import verdict
from matchproof.reports.failures import title_of
from matchproof.reports.html_pages import asset, environment
from matchproof.reports.html_standing import Standings, headline
from matchproof.reports.json_report import report_data
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.checks import Step
from matchproof.rulebook.features import FeatureFile
from matchproof.runner.causes import causes_of
from matchproof.runner.results import Result, Run, Status
from matchproof.runner.verdicts import by_rulebook

PACKAGE = "matchproof.reports"


def _steps_of(result: Result) -> tuple[Step, ...]:
    """A result keeps its scenario as lines of Gherkin. Nothing, if they cannot be read back whole."""
    parsed = FeatureFile.parse("\n".join(["Feature:", "Scenario: failure", *result.steps]), "failure")
    whole = len(parsed.scenarios) == 1 and not parsed.problems and not parsed.scenarios[0].description
    return parsed.scenarios[0].steps if whole else ()


def _stopping_step(result: Result, steps: tuple[Step, ...]) -> Step | None:
    """Only where no other step has the same words."""
    alike = [step for step in steps if f"{step.keyword} {step.text}" == result.step]
    return alike[0] if len(alike) == 1 else None


def _failures(run: Run) -> list[Result]:
    """Those that decide the verdict come first, cause by cause."""
    advisories = [result for result in run.results if result.status == Status.ADVISORY]
    return [*(result for cause in causes_of(run.results) for result in cause.results), *advisories]


def _filters(run: Run) -> list[str]:
    options = run.options
    shard = ["--shard {}/{}".format(*options.shard)] if options.shard[1] > 1 else []
    return [*(f"--clause {each}" for each in options.clauses), *(f"--only {each}" for each in options.only), *shard]


def html_report(run: Run) -> str:
    failures = _failures(run)
    skipped = [result for result in run.results if result.status == Status.SKIPPED]
    script = asset(PACKAGE, "common.js") + asset(PACKAGE, "report.js")
    templates = environment()
    templates.filters["message"] = lambda message: json.dumps(message, ensure_ascii=False, default=repr)
    return templates.get_template("report.html").render(
        run=run,
        data=report_data(run),
        headline=headline(run),
        coverage_sentence=verdict.coverage_sentence(run),
        rulebooks=[(each.rulebook.title, *verdict.rulebook_words(each)) for each in by_rulebook(run)],
        remarks=list(verdict.rulebook_remarks(run)),
        standings=Standings(run),
        limits=verdict.limits_of(run),
        routes=list(verdict.routes_in_words(run)),
        filters=_filters(run),
        failures=failures,
        causes=causes_of(run.results),
        faults=list(dict.fromkeys(each.fault for each in failures if each.fault)),
        unclaimed=Counter(name for each in skipped for name in each.unclaimed).most_common(),
        other_skips=Counter(each.message for each in skipped if not each.unclaimed).most_common(),
        capabilities=known_capabilities(),
        steps_of=_steps_of,
        title_of=title_of,
        stopping_step=_stopping_step,
        style=Markup(asset(PACKAGE, "common.css") + asset(PACKAGE, "report.css")),
        script=Markup(script),
        script_digest=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    )
