"""A run as JSON. schemas/report.json defines it."""

import json
from dataclasses import asdict

from matchproof.protocol.engine import Message
from matchproof.reports.gate.judging import Gate
from matchproof.reports.verdict import VERDICTS, needless_waivers
from matchproof.rulebook.library import shelf
from matchproof.runner.causes import causes_of
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import CONFORMS, Run, tally
from matchproof.runner.verdicts import RulebookVerdict, by_rulebook

FORMAT_VERSION = 1


def _gate_data(gate: Gate) -> Message:
    return {
        "file": gate.path.as_posix(),
        "passed": gate.exit_status == CONFORMS,
        "updated": gate.updated,
        "findings": [{"id": each.id, "kind": each.kind, "was": each.was, "now": each.now} for each in gate.findings],
    }


def _rulebook_data(verdict: RulebookVerdict) -> Message:
    rulebook = verdict.rulebook
    return {
        "name": rulebook.name,
        "title": rulebook.title,
        "verdict": VERDICTS[verdict.exit_status],
        "summary": tally(verdict.results),
        "except": sorted(shelf().excepted_by(rulebook)),
    } | ({"edition": rulebook.disclaimer} if rulebook.edition else {})


def _waivers_data(run: Run) -> list[Message]:
    needless = needless_waivers(run)
    return [
        {"clause": clause, "reason": reason, "needless": clause in needless}
        for clause, reason in run.options.target.waivers
    ]


def report_data(run: Run, gate: Gate | None = None) -> Message:
    engine, options = run.engine, run.options
    return {
        "format": "matchproof-report",
        "format_version": FORMAT_VERSION,
        "suite": {"version": run.suite_version, "features_digest": run.features_digest},
        "engine": {
            "name": engine.name,
            "version": engine.version,
            "spec": run.options.target.label,
            "capabilities": sorted(run.options.target.redact(list(engine.capabilities))),
        },
        "command": options.command_words(),
        "seed": options.seed,
        "filters": {
            "paths": [path.as_posix() for path in options.paths],
            "clauses": list(options.clauses),
            "only": list(options.only),
            **({"rulebooks": list(options.target.rulebooks)} if options.target.rulebooks else {}),
        },
        "settings": {
            "require": list(options.require),
            "strict": options.strict,
            **({"quick": True} if options.quick else {}),
            "examples": options.examples,
            "pins": dict(options.target.pins),
        },
        **({"waivers": _waivers_data(run)} if options.target.waivers else {}),
        **({"configuration": run.configuration} if run.configuration else {}),
        **({"shard": {"index": options.shard[0], "count": options.shard[1]}} if options.shard[1] > 1 else {}),
        **({"stopped": run.stopped} if run.stopped else {}),
        "verdict": VERDICTS[run.exit_status],
        "rulebooks": [_rulebook_data(each) for each in by_rulebook(run)],
        "summary": run.summary,
        "coverage": asdict(Coverage.of(run.results, run.in_suite)),
        "causes": [each.as_json() for each in causes_of(run.results)],
        **({"declined": dict(run.declined)} if run.declined else {}),
        "in_suite": run.in_suite,
        "readings": run.readings,
        **({"untold": run.untold} if run.untold else {}),
        **({"baseline": _gate_data(gate)} if gate else {}),
        "scenarios": [result.as_json() for result in run.results],
    }


def json_report(run: Run, gate: Gate | None = None) -> str:
    return json.dumps(report_data(run, gate), indent=1) + "\n"
