"""Cuts one finding out of an engine's reproductions, as a file that its authors can run with nothing of ours."""

import ast
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from .catalogue import Engine, Finding
from .installation import HERE

FOLDER = HERE / "reproductions"


@dataclass(frozen=True)
class Piece:
    """A statement at the top level of a file."""

    text: str
    defines: frozenset[str]
    uses: frozenset[str]
    is_import: bool = False


def _names(node: ast.AST) -> frozenset[str]:
    """Those that a statement takes from the top level of its module."""
    names = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
    if isinstance(node, ast.FunctionDef):
        names -= {each.arg for each in node.args.args}
        names -= {each.id for each in ast.walk(node) if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)}
    return frozenset(names)


def _is_main(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and "__name__" in _names(node.test)


def _python_pieces(source: str) -> Iterator[Piece]:
    lines = source.splitlines()
    for node in ast.parse(source).body:
        first = min(each.lineno for each in (node, *getattr(node, "decorator_list", ()))) - 1
        while first and lines[first - 1].startswith("#"):
            first -= 1
        text = "\n".join(lines[first : node.end_lineno])
        if isinstance(node, ast.Import | ast.ImportFrom):
            if not getattr(node, "level", 0):
                yield Piece(text, frozenset(map(_bound_by, node.names)), frozenset(), is_import=True)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield Piece(text, frozenset([node.name]), _names(node))
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            yield Piece(text, frozenset().union(*map(_names, targets)), _names(node))
        elif not _is_main(node) and _names(node):  # set-up, such as a call that turns off the engine's log
            yield Piece(text, frozenset(), _names(node))


def _bound_by(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _javascript_pieces(source: str) -> Iterator[Piece]:
    """Each `function` or `const` that begins a line, with the comment above it and the indented lines below."""
    for found in re.finditer(r"(?m)^(?://.*\n)*((?:function|const) (?:\{ )?(\w+).*(?:\n+[ }\]].*)*)", source):
        yield Piece(found[0], frozenset([found[2]]), frozenset(re.findall(r"(?<![.\w])\w+", found[1])) - {found[2]})


def _needed(pieces: list[Piece], names: frozenset[str]) -> tuple[list[Piece], frozenset[str]]:
    """The pieces that some names lead to, in their order, and all the names met on the way."""
    kept = [each for each in pieces if not each.defines or each.defines & names]
    reached = names.union(*(each.uses for each in kept))
    return (kept, names) if reached == names else _needed(pieces, reached)


def _import_of(piece: Piece, names: frozenset[str]) -> str:
    (node,) = ast.parse(piece.text).body
    assert isinstance(node, ast.Import | ast.ImportFrom)
    node.names = [each for each in node.names if _bound_by(each) in names]
    return ast.unparse(node)


def _python(source: str, function: str) -> str:
    shared = [each for each in _python_pieces((FOLDER / "__init__.py").read_text()) if "Reproduction" in each.defines]
    main = [
        each for node in ast.parse(source).body if isinstance(node, ast.If) and _is_main(node) for each in node.body
    ]
    set_up = [each for each in main if "show" not in _names(each)]
    pieces, names = _needed([*shared, *_python_pieces(source)], frozenset([function]).union(*map(_names, set_up)))
    imports = "\n".join(_import_of(each, names) for each in pieces if each.is_import)
    ending = [*map(ast.unparse, set_up), f"expected, got = {function}()", 'print(f"expected {expected}; got {got}")']
    parts = [each.text for each in pieces if not each.is_import]
    parts.append('if __name__ == "__main__":\n' + textwrap.indent("\n".join(ending), "    "))
    return imports + "\n\n" + "\n\n\n".join(parts)


def _javascript(source: str, function: str) -> str:
    pieces, _ = _needed(list(_javascript_pieces(source)), frozenset([function]))
    ending = (
        f"const [expected, got] = {function}().map((value) => JSON.stringify(value));\n"
        "console.log(`expected ${expected}; got ${got}`);"
    )
    return "\n\n".join([*(each.text for each in pieces), ending])


def file_name(engine: Engine, finding: Finding) -> str:
    return f"{finding.name}.js" if engine.is_node else f"{finding.name}.py"


def _heading(engine: Engine, finding: Finding, version: str, shown: str) -> str:
    def wrapped(text: str) -> str:
        return textwrap.fill(text, 74, break_on_hyphens=False, break_long_words=False)

    file = file_name(engine, finding)
    if engine.set_up:
        how = wrapped(engine.set_up)
    elif engine.is_node:
        how = f"    npm install {engine.package}@{version}\n    node {file}"
    else:
        how = f"    pip install '{engine.pin}'\n    python {file}"
    return "\n\n".join([wrapped(f"{engine.package} {version}: {finding.says}"), how, wrapped(f"It prints: {shown}")])


def stand_alone(engine: Engine, finding: Finding, version: str, shown: str) -> str:
    """`shown` is what the reproduction printed on this version."""
    first, *others = finding.name.split("-")
    if engine.is_node:
        source = (FOLDER / f"{engine.stem}.js").read_text()
        mark, code = "//", _javascript(source, first + "".join(map(str.capitalize, others)))
    else:
        mark, code = "#", _python((FOLDER / f"{engine.stem}.py").read_text(), "_".join([first, *others]))
    lines = _heading(engine, finding, version, shown).splitlines()
    return "\n".join(f"{mark} {line}".rstrip() for line in lines) + f"\n\n{code}\n"
