"""A whole explanation, as the data that `--json` writes and the terminal shows. See schemas/explanation.json."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

from matchproof.errors import MatchproofError
from matchproof.explain.doubts import Alternative, Doubts, doubts
from matchproof.explain.notes import notes
from matchproof.explain.question import Question
from matchproof.explain.steps import Line, Step, steps
from matchproof.explain.working import work
from matchproof.protocol.values import show
from matchproof.reference_engine import contracts
from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.readings import open_points

FORMAT_VERSION = 1
FORMULAS = (("earlier", contracts.EARLIER_EXPONENT, "TPR-2.2"), ("updated", contracts.UPDATED_EXPONENT, "TPR-3.1"))

Data = dict[str, Any]


def _present(**fields: object) -> Data:
    """Numbers become strings, and what is absent is left out."""
    return {
        name: value if isinstance(value, bool) else show(value) if isinstance(value, Decimal) else str(value)
        for name, value in fields.items()
        if value not in (None, "")
    }


def _strings(question: Question, lots: list[int]) -> list[str]:
    return list(map(question.quantity, lots))


def _line(line: Line, step: Step, question: Question, found: Doubts) -> Data:
    return _present(
        order=question.orders[line.place].name,
        volume=question.quantity(line.volume),
        factor=line.factor,
        share=None if line.share is None else line.share * Fraction(question.contract.lot),
        rounding=line.rounding,
        lots=question.quantity(line.lots),
        open=(step.round, step.kind, step.number, line.place) in found.figures,
    )


def _step(step: Step, question: Question, found: Doubts) -> Data:
    return _present(kind=step.kind, price=step.price, title=step.title, text=step.text) | {
        "round": step.round + 1,
        "clauses": list(step.clauses),
        "lines": [_line(line, step, question, found) for line in step.lines],
    }


def _alternative(question: Question, other: Alternative) -> Data:
    point = open_points()[other.point]
    return {
        "point": other.point,
        "question": point.question,
        "clauses": point.clauses,
        "taken": point.readings[point.default],
        "reading": other.reading,
        "meaning": point.readings[other.reading],
        "together_with": other.together_with,
        "allocation": _strings(question, other.fills),
    }


def _formulas(question: Question) -> list[Data]:
    if question.exponent == 1:
        raise MatchproofError(
            f"--compare sets the time pro rata formulas side by side: {question.instrument.contract} uses neither."
        )
    formulas = []
    for name, exponent, clause in FORMULAS:
        found = doubts(question, exponent)
        formulas.append(
            {
                "name": name,
                "exponent": exponent,
                "clauses": [clause],
                "in_force": exponent == question.exponent,
                "allocation": _strings(question, work(question, exponent=exponent).fills),
                "open": [found.about(place) for place in range(len(question.orders))],
            }
        )
    return formulas


def cited(names: Collection[str]) -> Data:
    return {name: {"source": each.source, "text": each.text} for name, each in clauses().items() if name in names}


def explanation(question: Question, compare: bool = False) -> Data:
    working, found, instrument = work(question), doubts(question), question.instrument
    quantity = question.quantity
    told, said = list(steps(question, working)), list(notes(question))
    used = {clause for each in told for clause in each.clauses} | {clause for each in said for clause in each.clauses}
    orders = [
        _present(name=order.name, lots=quantity(order.lots), price=order.price, side=order.side)
        | _present(visible=order.visible and quantity(order.visible))
        | _present(priority=bool(order.priority), market_maker=order.market_maker, open=found.about(place))
        | _present(least=quantity(found.least[place]), most=quantity(found.most[place]))
        for place, order in enumerate(question.orders)
    ]
    return {
        "format": "matchproof-explanation",
        "format_version": FORMAT_VERSION,
        **_present(contract=instrument.contract, date=question.day, environment=question.environment),
        **_present(algorithm=instrument.algorithm, incoming=quantity(question.incoming), side=question.side),
        **_present(
            limit=question.limit,
            cap=None if instrument.cap is None else quantity(instrument.cap),
            lot=question.contract.lot,
        ),
        "allocation": _strings(question, working.fills),
        "unfilled": quantity(question.incoming - sum(working.fills)),
        "orders": orders,
        "notes": [{"text": note.text, "clauses": list(note.clauses)} for note in said],
        "steps": [_step(step, question, found) for step in told],
        "readings": {
            "chosen": dict(question.chosen),
            "tried": found.tried,
            "exhaustive": found.exhaustive,
            "alternatives": [_alternative(question, other) for other in found.alternatives],
        },
        **({"formulas": _formulas(question)} if compare else {}),
        "clauses": cited(used),
    }
