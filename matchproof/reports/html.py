"""A run as one self-contained page, for an auditor or a vendor."""

import json
from base64 import b64encode
from collections import Counter
from hashlib import sha256

from markupsafe import Markup

from matchproof.reports import gate_text, verdict
from matchproof.reports.failures import title_of
from matchproof.reports.gate.judging import BLOCKING, Gate
from matchproof.reports.html_pages import asset, environment
from matchproof.reports.html_standing import Standings, headline
from matchproof.reports.json_report import report_data
from matchproof.rulebook.capabilities import known_capabilities
from matchproof.runner.causes import causes_of
from matchproof.runner.results import Result, Run, Status
from matchproof.runner.verdicts import by_rulebook

PACKAGE = "matchproof.reports"
MOST_WITH_EVIDENCE = 40  # cases beyond each cause's first, shared among the causes
LIMITS = {
    "most_listed": 12,  # causes in the summary
    "most_whole": 30,  # causes whose smallest case has its messages too
    "most_advised": 40,  # advisory results with their evidence
    "most_steps": 40,  # lines of a scenario that is not shown whole, or printed
    "most_cases": 500,  # of each kind of the baseline's findings
}


def _advisories(run: Run) -> list[Result]:
    """The first case of each scenario comes before any second."""
    advised = [each for each in run.results if each.status == Status.ADVISORY]
    firsts = {each.slug: each.id for each in reversed(advised)}
    return sorted(advised, key=lambda each: firsts[each.slug] != each.id)


def _waivers(run: Run) -> list[tuple[str, str, int]]:
    needed = Counter(clause for each in run.results for clause in each.waived)
    return [(clause, reason, needed[clause]) for clause, reason in run.options.target.waivers]


def _filters(run: Run) -> list[str]:
    options = run.options
    shard = ["--shard {}/{}".format(*options.shard)] if options.shard[1] > 1 else []
    return [*(f"--clause {each}" for each in options.clauses), *(f"--only {each}" for each in options.only), *shard]


def html_report(run: Run, gate: Gate | None = None) -> str:
    causes, advisories = causes_of(run.results), _advisories(run)
    failures = [result for cause in causes for result in cause.results]
    skipped = [result for result in run.results if result.status == Status.SKIPPED]
    script = asset(PACKAGE, "common.js") + asset(PACKAGE, "report.js")
    templates = environment()
    templates.filters["message"] = lambda message: json.dumps(message, ensure_ascii=False, default=repr)
    return templates.get_template("report.html").render(
        run=run,
        data=report_data(run),
        headline=headline(run),
        coverage_sentence=verdict.coverage_sentence(run),
        rulebooks=[
            (each.rulebook.notice, each.rulebook.title, *verdict.rulebook_words(each)) for each in by_rulebook(run)
        ],
        remarks=list(verdict.rulebook_remarks(run)),
        standings=Standings(run),
        limits=verdict.limits_of(run),
        routes=list(verdict.routes_in_words(run)),
        filters=_filters(run),
        causes=causes,
        failed=len(failures),
        advisories=advisories,
        listed=[*failures, *advisories],
        anchors={each.id for each in (*failures, *advisories)},
        evidence_each=max(MOST_WITH_EVIDENCE // max(len(causes), 1), 1),
        **LIMITS,
        waivers=_waivers(run),
        gate=gate,
        gate_headline=gate_text.gate_headline(gate, run) if gate else "",
        gate_sections=gate_text.sections(gate) if gate else {},
        gate_titles=gate_text.TITLES,
        finding_words=gate_text.finding_words,
        blocking=BLOCKING,
        faults=list(dict.fromkeys(each.fault for each in failures if each.fault)),
        unclaimed=Counter(name for each in skipped for name in each.unclaimed).most_common(),
        other_skips=Counter(each.message for each in skipped if not each.unclaimed).most_common(),
        capabilities=known_capabilities(),
        title_of=title_of,
        style=Markup(asset(PACKAGE, "common.css") + asset(PACKAGE, "report.css")),
        script=Markup(script),
        script_digest=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    )
