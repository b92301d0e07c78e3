"""Reading feature files into scenarios, refusing whatever would pass without testing anything."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from gherkin.errors import CompositeParserException, ParserError
from gherkin.parser import Parser

from matchproof.rulebook.capabilities import known_capabilities
from matchproof.rulebook.checks import BASES, OWN_BASIS, Scenario, Step, Written
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.parts import Rulebook
from matchproof.rulebook.tags import SLUG, Tags

Node = Any  # of gherkin's syntax tree
_PLACEHOLDER = re.compile(r"<([^<>]+)>")
_KEYWORDS = {"Context": "Given", "Action": "When", "Outcome": "Then"}


def slugify(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.lower()).strip("-")


def _cells(row: Node) -> tuple[str, ...]:
    return tuple(cell["value"] for cell in row["cells"])


def _tag_names(node: Node) -> list[str]:
    return [tag["name"].removeprefix("@") for tag in node.get("tags", ())]


def _prose(node: Node) -> str:
    return "\n".join(line.strip() for line in node["description"].splitlines())


def _as_written(node: Node, background: list[Node]) -> Written:
    def as_written(step: Node) -> Step:
        table = tuple(map(_cells, step.get("dataTable", {}).get("rows", ())))
        return Step(step["keyword"].strip(), step["text"], table, doc_string=step.get("docString", {}).get("content"))

    steps = map(as_written, (*background, *node["steps"]))
    tables = ((each["tableHeader"], *each["tableBody"]) for each in node["examples"] if each["tableBody"])
    return Written(node["name"], tuple(steps), tuple(tuple(map(_cells, rows)) for rows in tables))


@dataclass
class FeatureFile:
    """One file's scenarios, before any is repeated, and its problems as FILE:LINE: what is wrong."""

    file: str
    strict: bool = False
    rulebook: Rulebook | None = None  # None for a file that was named by itself
    scenarios: list[Scenario] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    _names: set[str] = field(default_factory=set)

    @classmethod
    def parse(cls, text: str, file: str, strict: bool = False, rulebook: Rulebook | None = None) -> "FeatureFile":
        parsed = cls(file, strict, rulebook)
        try:
            feature = Parser().parse(text.replace("\u00a0", " ")).get("feature")
        except ParserError as error:
            first = error.errors[0] if isinstance(error, CompositeParserException) else error
            found = re.sub(r"^\(\d+:\d+\): (expected: .*?, got )?", lambda m: "unexpected " if m[1] else "", str(first))
            parsed._complain({"location": getattr(first, "location", {"line": 1})}, f"not valid Gherkin: {found}")
            return parsed
        if feature is not None:
            parsed._read_group([feature], [])
        if not parsed.scenarios and not parsed.problems:
            parsed.problems.append(f"{file}:1: the file holds no scenario")
        return parsed

    def _complain(self, node: Node, problem: str) -> None:
        complaint = f"{self.file}:{node['location']['line']}: {problem}"
        if complaint not in self.problems:
            self.problems.append(complaint)

    def _check_prose(self, node: Node) -> None:
        """Gherkin takes a misspelt keyword for description, and would drop that step or scenario."""
        for line in _prose(node).splitlines():
            if re.match(r"(?i)(scenario( outline)?|examples?|background) ?:|\|", line) or re.match(
                r"(given|when|then|GIVEN|WHEN|THEN|Given|When|Then) .*(\d|:)$", line
            ):
                self._complain(node, f"{line!r} is read as description; check its keyword and its place")

    def _read_group(self, groups: list[Node], background: list[Node]) -> None:
        self._check_prose(groups[-1])
        for child in groups[-1]["children"]:
            if "background" in child:
                self._check_prose(child["background"])
                background = [*background, *child["background"]["steps"]]
            elif "rule" in child:
                self._read_group([*groups, child["rule"]], background)
            else:
                self._read_scenario(groups, background, child["scenario"])

    def _read_scenario(self, groups: list[Node], background: list[Node], node: Node) -> None:
        self._check_prose(node)
        if node["name"] in self._names:
            self._complain(node, f"a second scenario is called {node['name']!r}")
        self._names.add(node["name"])
        if not node["steps"]:
            self._complain(node, "the scenario has no steps")
            return
        inherited = [name for each in (*groups, node) for name in _tag_names(each)]
        written = _as_written(node, background)
        for case, values, row_tags in self._rows(node):
            tags = Tags(tuple(dict.fromkeys([*inherited, *row_tags])))
            for problem in tags.problems(self.strict, self.rulebook):
                self._complain(node, problem)
            stem = self.file.rpartition("/")[2].removesuffix(".feature")
            slug = next(iter(tags.after("id-")), slugify(f"{stem} {node['name']}"))
            name = self._filled(node["name"], values, node) if values else node["name"]
            scenario = Scenario(
                id=f"{slug}/{case}" if case else slug,
                name=f"{name} ({case})" if case and name == node["name"] else name,
                clauses=tags.among(clauses()),
                basis=next(iter(tags.among(BASES)), OWN_BASIS),
                capabilities=frozenset(tags.among(known_capabilities())),
                open_points=tags.after("reading-"),
                location=f"{self.file}:{node['location']['line']}",
                steps=tuple(self._step(step, values) for step in (*background, *node["steps"])),
                file=self.file,
                tags=tags.names,
                description=_prose(node),
                rule=groups[-1]["name"],
                rule_description=_prose(groups[-1]),
                feature_description=_prose(groups[0]) if len(groups) > 1 else "",
                written=written,
            )
            self.scenarios.append(_opening_with_given(scenario))

    def _rows(self, node: Node) -> Iterator[tuple[str, dict[str, str], list[str]]]:
        """Each row of an outline as its case, values and tags; a plain scenario is one empty row."""
        if not node["examples"]:
            if node["keyword"] in ("Scenario Outline", "Scenario Template"):
                self._complain(node, "the outline has no Examples")
            else:
                yield "", {}, []
        cases = set()
        for examples in node["examples"]:
            if not examples["tableBody"]:
                self._complain(examples, "the Examples table has no rows")
            for row in examples["tableBody"]:
                values = dict(zip(_cells(examples["tableHeader"]), _cells(row), strict=True))
                case = values.get("case", "" if self.strict else "-".join(values.values()))
                if not (self.strict or SLUG.fullmatch(case)):
                    case = re.sub(r"[^\w.-]+", "-", case)
                if len(values) < len(row["cells"]):
                    self._complain(examples, "two columns of the Examples table have one name")
                if not case or case in cases or (self.strict and not SLUG.fullmatch(case)):
                    self._complain(row, "each row needs a `case` of its own: letters, digits, dots and hyphens")
                cases.add(case)
                yield case, values, _tag_names(examples)

    def _filled(self, text: str, values: dict[str, str], node: Node) -> str:
        for name in _PLACEHOLDER.findall(text):
            if name not in values:
                self._complain(node, f"no Examples column fills <{name}>")
        return _PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), text)

    def _step(self, node: Node, values: dict[str, str]) -> Step:
        doc_string = node["docString"]["content"] if "docString" in node else None
        if doc_string is not None:
            doc_string = _PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), doc_string)
        rows = node["dataTable"]["rows"] if "dataTable" in node else ()
        table = tuple(tuple(self._filled(cell, values, row) for cell in _cells(row)) for row in rows)
        text = self._filled(node["text"], values, node).strip()
        return Step(_KEYWORDS.get(node["keywordType"], "And"), text, table, node["location"]["line"], doc_string)


def _opening_with_given(scenario: Scenario) -> Scenario:
    first, *rest = scenario.steps
    return replace(scenario, steps=(replace(first, keyword="Given"), *rest)) if first.keyword == "And" else scenario
