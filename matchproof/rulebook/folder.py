"""Reading one rulebook's folder, bundled or a user's. A mistake is told with its file and line."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from matchproof.errors import MatchproofError, nearest
from matchproof.rulebook.code import Code
from matchproof.rulebook.contract_rows import Row
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.document import Document, Place
from matchproof.rulebook.parts import STEPS_FILE, Clause, Definition, Notice, OpenPoint, Rulebook

FILE_NAME = "rulebook.toml"
LAST_POSITION = 1000
ALLOCATION_TEXT = "The orders at one price share an incoming order by the allocation steps of their contract."


def _source(notice: str, paragraph: str) -> str:
    if not paragraph:
        return notice
    return f"{notice}, paragraph {paragraph}" if paragraph[0].isdigit() else f"{notice}, {paragraph}"


def _read_notice(path: Path, rulebook: str, title: str) -> Notice:
    document = Document(path, "clauses")
    about = {"position": LAST_POSITION, "title": title, "name": title, "dates": ""} | document.data["notice"]
    prefix, clauses = about["prefix"], {}
    for at, entry in enumerate(document.data["clause"]):
        name, paragraph = entry["id"], str(entry.get("paragraph", ""))
        if not name.startswith(f"{prefix}-"):
            raise document.error(("clause", at, "id"), f"{name} should start with the notice's prefix, {prefix}-.")
        if name in clauses:
            raise document.error(("clause", at, "id"), f"a second clause is called {name}.")
        source = _source(about["name"], paragraph)
        words = {key: entry.get(key, "") for key in ("reason", "title")}
        clauses[name] = Clause(name, prefix, entry["kind"], entry["text"], source, paragraph, **words)
    return Notice(rulebook=rulebook, clauses=tuple(clauses.values()), glossary=_glossary(document, clauses), **about)


def _glossary(document: Document, clauses: Collection[str]) -> tuple[Definition, ...]:
    terms: dict[str, Definition] = {}
    for at, entry in enumerate(document.data.get("term", ())):
        name, clause = entry["name"], entry.get("clause", "")
        if clause and clause not in clauses:
            raise document.error(("term", at, "clause"), f"there is no clause {clause} here.{nearest(clause, clauses)}")
        if name.casefold() in terms:
            raise document.error(("term", at, "name"), f"a second term is called {name}.")
        terms[name.casefold()] = Definition(name, tuple(entry.get("also", ())), entry["means"], clause)
    return tuple(terms.values())


def _check_clause(document: Document, place: Place, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise document.error(place, f"{name} is not a testable clause of this rulebook.{nearest(name, known)}")


def _read_points(folder: Path) -> Iterator[tuple[Document, OpenPoint]]:
    for path in sorted(folder.rglob("readings.toml")):
        document = Document(path, "readings")
        yield from ((document, OpenPoint(name, **point)) for name, point in document.data.items())


def _read_contracts(rows: list[Row], rulebook: str, code: Code, usual_clause: str) -> tuple[Contract, ...]:
    contracts: list[Contract] = []
    for row in rows:
        contract = row.contract(rulebook, code, usual_clause)
        for key in ("name", "title"):
            if any(getattr(each, key) == getattr(contract, key) for each in contracts):
                raise row.error(key, f"a second contract has the {key} {row.data[key]!r}.")
        contracts.append(contract)
    return tuple(contracts)


def _refuse_code(document: Document, rows: list[Row]) -> None:
    folder = document.path.parent
    has_function = any("function" in step for row in rows for step in row.data["allocation"])
    if has_function or (folder / STEPS_FILE).exists():
        raise MatchproofError(
            f"{folder} is included, and holds Python code. Code is loaded only from a folder that you name: "
            f"add --rulebook {folder}."
        )


def read_folder(folder: Path, shown_as: str, may_run_code: bool = True) -> Rulebook:
    document, code = Document(folder / FILE_NAME, "rulebook"), Code(folder)
    data = document.data
    notice = _read_notice(folder / "clauses.toml", data["name"], data["title"])
    rows = [Row(document, at) for at in range(len(data.get("contract", ())))]
    if not may_run_code:
        _refuse_code(document, rows)

    testable, usual = [clause.id for clause in notice.clauses if clause.testable], f"{notice.prefix}-allocation"
    for row in rows:
        for place, name in row.named_clauses():
            _check_clause(document, place, name, testable)
    if any(row.needs_a_clause for row in rows) and usual not in (clause.id for clause in notice.clauses):
        added = Clause(usual, notice.prefix, "rule", ALLOCATION_TEXT, notice.name)
        notice = replace(notice, clauses=(*notice.clauses, added))

    points: dict[str, OpenPoint] = {}
    cited: list[tuple[Document, Place, str]] = []
    for readings, point in _read_points(folder):
        if point.id in points:
            raise readings.error((point.id,), f"a second open point is called {point.id}.")
        cited += [(readings, (point.id, "clauses"), name) for name in point.clauses]
        points[point.id] = point

    contracts = _read_contracts(rows, data["name"], code, usual)
    meanings = {each.capability: f"The contracts of {data['title']} that name it." for each in contracts}
    return Rulebook(
        name=data["name"],
        title=data["title"],
        edition=data.get("edition", ""),
        description=data.get("description", ""),
        folder=folder,
        shown_as=shown_as,
        includes=tuple(data.get("includes", ())),
        excepts=tuple(data.get("except", ())),
        strict=data.get("strict", False),
        default=data.get("default", False),
        capabilities=meanings | data.get("capabilities", {}),
        notice=notice,
        contracts=contracts,
        open_points=points,
        code=code,
        document=document,
        cited=cited,
        stated=[(row.place("rules", name), name, rule.get("is", "")) for row in rows for name, rule in row.rules],
    )
