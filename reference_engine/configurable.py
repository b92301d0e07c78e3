"""The reference engine as most vendors' engines are: told each instrument's algorithm and numbers."""

from dataclasses import replace
from fractions import Fraction

from . import engine
from .contracts import ALGORITHMS, SPLIT_THE_SPREAD, TIME_PRO_RATA
from .wire import Message, Refusal, read_choice, read_decimal, read_objects, read_text, read_whole


def _lots(listing: Message, field: str) -> int | None:
    return read_whole(listing, field, least=0) if field in listing else None


def read_numbers(listing: Message) -> Message:
    """The fields of an Instrument that a listing supplies."""
    tick, exponent = read_decimal(listing, "tick"), listing.get("exponent", 1)
    share = Fraction(read_decimal(listing, "maker_share")) if "maker_share" in listing else Fraction(0)
    if tick <= 0 or not 0 <= share < 1 or type(exponent) is not int or not 1 <= exponent <= 100:
        raise Refusal("tick must be above zero, maker_share from 0 to below 1, and exponent a number from 1 to 100")
    numbers: Message = {field: _lots(listing, field) for field in ("threshold", "cap", "split_minimum")}
    algorithm = read_choice(listing, "algorithm", tuple(dict.fromkeys(ALGORITHMS.values())))
    numbers["has_iceberg_policy"] = algorithm not in (TIME_PRO_RATA, SPLIT_THE_SPREAD)  # they are other venues'
    return {"algorithm": algorithm, "tick": tick, "exponent": exponent, "maker_share": share, **numbers}


class ConfigurableEngine(engine.ReferenceEngine):
    def _answer(self, op: str, request: Message) -> Message:
        listings = read_objects(request, "instruments") if op == "reset" else []
        supplied = {read_text(each, "symbol"): read_numbers(each) for each in listings if "algorithm" in each}
        reply = super()._answer(op, request)
        if op == "hello":
            reply["capabilities"].append("configurable")
        for symbol, numbers in supplied.items():
            assert self.market is not None
            book = self.market.books[symbol]
            book.instrument = replace(book.instrument, **numbers)
        return reply


def create_engine(**readings: str) -> ConfigurableEngine:
    """The factory. Keywords choose open readings, as for the plain engine."""
    return ConfigurableEngine(engine.create_engine(**readings).readings)
