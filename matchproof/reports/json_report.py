"""A run as JSON. schemas/report.json defines it."""

import json
from dataclasses import asdict

from matchproof import __version__
from matchproof.protocol.engine import Message
from matchproof.reports.verdict import VERDICTS
from matchproof.runner.coverage import Coverage
from matchproof.runner.results import Run

FORMAT_VERSION = 1


def report_data(run: Run) -> Message:
    engine = run.engine
    return {
        "format": "matchproof-report",
        "format_version": FORMAT_VERSION,
        "suite": {"version": __version__},
        "engine": {
            "name": engine.name,
            "version": engine.version,
            "spec": run.options.target.label,
            "capabilities": sorted(run.options.target.redact(list(engine.capabilities))),
        },
        "seed": run.options.seed,
        "verdict": VERDICTS[run.exit_status],
        "summary": run.summary,
        "coverage": asdict(Coverage.of(run.results, run.in_suite)),
        "readings": run.readings,
        "scenarios": [result.as_json() for result in run.results],
    }


def json_report(run: Run) -> str:
    return json.dumps(report_data(run), indent=1) + "\n"
