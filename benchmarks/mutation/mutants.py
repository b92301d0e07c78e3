"""The mutants: mutmut's operators, applied to each function and each named constant of the engine."""

# mypy: disable-error-code="import-not-found"

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

UNMUTATED_CALLS = ("len", "isinstance")  # as in mutmut


@dataclass(frozen=True)
class Mutant:
    module: str  # such as "sessions.phases"
    owner: str  # the function, method or constant
    is_constant: bool
    lines: range  # of the statement that holds the change
    owner_lines: range
    text: str  # what replaces those lines
    original: str
    change: str
    inside: frozenset[str]  # the functions called around the change, and "assert" within an assertion's message

    @property
    def place(self) -> str:
        return f"{self.module}:{self.owner}"


def modules(root: Path) -> dict[str, Path]:
    paths = (path for path in sorted(root.rglob("*.py")) if path.stem != "__init__")
    return {".".join(path.relative_to(root).with_suffix("").parts): path for path in paths}


def describe(before: str, after: str) -> str:
    """The change in one line, with a little of what surrounds it."""
    old, new = before.split(), after.split()
    edits = [each for each in SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if each[0] != "equal"]
    if not edits:
        return f"{before.strip()} -> {after.strip()}"
    start, old_end, new_end = max(edits[0][1] - 2, 0), edits[-1][2] + 1, edits[-1][4] + 1
    return f"{' '.join(old[start:old_end])} -> {' '.join(new[start:new_end])}"


def _owners(body: Any, prefix: str = "") -> Iterator[tuple[str, cst.CSTNode]]:
    for node in body:
        if isinstance(node, cst.FunctionDef):
            yield prefix + node.name.value, node
        elif isinstance(node, cst.ClassDef):
            yield from _owners(node.body.body, f"{prefix}{node.name.value}.")
        elif isinstance(node, cst.SimpleStatementLine) and not prefix:
            first = node.body[0]
            target = first.targets[0].target if isinstance(first, cst.Assign) else getattr(first, "target", None)
            names = [each.value for each in target.elements] if isinstance(target, cst.Tuple) else [target]
            if all(isinstance(name, cst.Name) and name.value.isupper() for name in names):
                yield ",".join(name.value for name in names if isinstance(name, cst.Name)), node


class _File:
    def __init__(self, text: str) -> None:
        self.rows = text.splitlines(keepends=True)
        self.tree = cst.parse_module(text)
        wrapper = MetadataWrapper(self.tree, unsafe_skip_copy=True)
        self.spans = wrapper.resolve(WhitespaceInclusivePositionProvider)
        self.places = wrapper.resolve(PositionProvider)

    def lines(self, node: cst.CSTNode) -> range:
        return range(self.places[node].start.line, self.places[node].end.line + 1)

    def sites(
        self, node: cst.CSTNode, lines: range, inside: frozenset[str]
    ) -> Iterator[tuple[cst.CSTNode, range, frozenset[str]]]:
        called = node.func.value if isinstance(node, cst.Call) and isinstance(node.func, cst.Name) else None
        if isinstance(node, cst.Annotation | cst.Decorator) or called in UNMUTATED_CALLS:
            return
        if isinstance(node, cst.BaseStatement):
            lines = self.lines(node)
        inside |= {called} if called else set()
        yield node, lines, inside
        for child in node.children:
            is_message = isinstance(node, cst.Assert) and child is node.msg
            yield from self.sites(child, lines, inside | {"assert"} if is_message else inside)

    def replaced(self, node: cst.CSTNode, new: cst.CSTNode, whole: range) -> tuple[str, str]:
        """The new text of some lines, and the change in words."""
        start, end = self.spans[node].start, self.spans[node].end
        before = "".join(self.rows[start.line - 1 : end.line])
        after = self.rows[start.line - 1][: start.column] + self.tree.code_for_node(new)
        after += self.rows[end.line - 1][end.column :]
        rows = [*self.rows[whole[0] - 1 : start.line - 1], after, *self.rows[end.line : whole[-1]]]
        return "".join(rows), describe(before, after)


def mutants_of(module: str, text: str) -> Iterator[Mutant]:
    file = _File(text)
    for owner, top in _owners(file.tree.body):
        whole, is_constant = file.lines(top), not isinstance(top, cst.FunctionDef)
        original = "".join(file.rows[whole[0] - 1 : whole[-1]])
        for node, lines, inside in file.sites(top, whole, frozenset()):
            for kind, _, operator in mutation_operators:
                for new in operator(node) if isinstance(node, kind) else ():
                    changed, change = file.replaced(node, new, whole)
                    yield Mutant(module, owner, is_constant, lines, whole, changed, original, change, inside)
