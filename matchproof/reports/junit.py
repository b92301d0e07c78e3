"""A run as JUnit XML: a test suite for each notice."""

from collections import defaultdict
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from matchproof.reports.failures import failure_lines
from matchproof.reports.text import one_line
from matchproof.runner.results import Result, Run, tally


def _counts(results: list[Result]) -> dict[str, str]:
    counts = tally(results)
    return {"tests": str(len(results)), "failures": str(counts["failed"]), "errors": str(counts["errored"])}


def _add_case(suite: Element, result: Result, run: Run) -> None:
    group = f"matchproof.{result.clauses[0].replace('.', '_') if result.clauses else 'own'}"
    case = SubElement(suite, "testcase", classname=group, name=one_line(result.id))
    message = one_line(result.message.partition("\n")[0])
    if result.status == "skipped":
        SubElement(case, "skipped", message=message)
    elif result.status != "passed":
        tag = {"failed": "failure", "errored": "error", "advisory": "skipped"}[result.status]
        detail = SubElement(case, tag, message=f"advisory: {message}" if tag == "skipped" else message)
        detail.text = "\n".join(failure_lines(result, run.options, with_steps=True))


def junit_report(run: Run) -> str:
    by_notice = defaultdict(list)
    for result in run.results:
        by_notice[result.clauses[0].partition("-")[0] if result.clauses else "own"].append(result)
    root = Element("testsuites", _counts(run.results), name="matchproof")
    for prefix, results in by_notice.items():
        skipped = sum(result.status in ("skipped", "advisory") for result in results)
        suite = SubElement(root, "testsuite", _counts(results), name=f"matchproof.{prefix}", skipped=str(skipped))
        for result in results:
            _add_case(suite, result, run)
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
