"""A run as JUnit XML: a test suite for each notice. It keeps to junit-10.xsd, the schema of Jenkins's xUnit plugin."""

from collections import defaultdict
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from matchproof.reports.failures import failure_lines
from matchproof.reports.gate.judging import Finding, Gate
from matchproof.reports.gate_text import TITLES, finding_words
from matchproof.runner.results import WRONG, Result, Run, Status
from matchproof.text import listed, one_line

NO_TIME = "0"  # a report holds no durations, so that the same run always gives the same bytes


def _case(result: Result, run: Run, accepted: Finding | None) -> Element:
    group = f"matchproof.{result.clauses[0].replace('.', '_') if result.clauses else 'own'}"
    case = Element("testcase", classname=one_line(group), name=one_line(result.id), time=NO_TIME)
    message = one_line(result.message.partition("\n")[0])
    if result.status == Status.SKIPPED:
        SubElement(case, "skipped", message=message)
    elif result.status == Status.PASSED and result.declined:
        declined = (f"Declined {count} times: {one_line(reason)}" for reason, count in result.declined.items())
        SubElement(case, "system-out").text = "\n".join(declined)
    elif result.status != Status.PASSED:
        tag = {Status.FAILED: "failure", Status.ERRORED: "error", Status.ADVISORY: "skipped"}[result.status]
        if accepted:
            tag, message = "skipped", one_line(f"known: {finding_words(accepted)}")
        elif result.status == Status.ADVISORY:
            message = f"advisory{f', as {listed(result.waived)} is waived' if result.waived else ''}: {message}"
        detail = SubElement(case, tag, message=message)
        detail.text = "\n".join(failure_lines(result, run.options, with_steps=True))
    return case


def _baseline_case(name: str, message: str) -> Element:
    case = Element("testcase", classname="matchproof.baseline", name=one_line(name), time=NO_TIME)
    SubElement(case, "failure", message=one_line(message))
    return case


def _count(element: Element, **tags: str) -> None:
    for attribute, tag in {"tests": "testcase", "failures": "failure", "errors": "error", **tags}.items():
        element.set(attribute, str(len(element.findall(f".//{tag}"))))
    element.set("time", NO_TIME)


def junit_report(run: Run, gate: Gate | None = None) -> str:
    """With a baseline, the file shows a failure for just what fails the gate."""
    accepted = gate.accepted if gate else {}
    suites = defaultdict(list)
    for result in run.results:
        prefix = result.clauses[0].partition("-")[0] if result.clauses else "own"
        suites[prefix].append(_case(result, run, accepted.get(result.id)))
    for finding in gate.blocking if gate else ():
        if finding.now not in WRONG:  # the others show as failures already
            suites["baseline"].append(_baseline_case(finding.id, f"{TITLES[finding.kind]} ({finding_words(finding)})"))
    if gate and run.stopped:
        suites["baseline"].append(_baseline_case("the whole run", run.stopped))
    root = Element("testsuites", name="matchproof")
    for prefix, cases in suites.items():
        suite = SubElement(root, "testsuite", name=one_line(f"matchproof.{prefix}"))
        properties = SubElement(suite, "properties")
        for name, value in {"engine": run.engine_title, **run.conditions}.items():
            if value:
                SubElement(properties, "property", name=name, value=one_line(value))
        suite.extend(cases)
        _count(suite, skipped="skipped")
    _count(root)
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
