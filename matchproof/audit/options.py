"""What the user says about a log that the log does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from matchproof.errors import MatchproofError
from matchproof.inputs import TableOptions
from matchproof.protocol.engine import Message
from matchproof.rulebook.allocation import is_by_time
from matchproof.rulebook.contracts import Contract
from matchproof.rulebook.figures import figures_for
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

EVERY_SYMBOL = "*"


def _described(contract: Contract) -> str:
    return f"{contract.name} (price-time)" if is_by_time(contract.allocation) else contract.name


@dataclass(frozen=True)
class AuditOptions:
    format: str | None = None
    contracts: Mapping[str, str] = field(default_factory=dict)  # by symbol
    day: date | None = None
    settings: Message = field(default_factory=dict)  # tick, lot, collar, cap and tenor, as an instrument has them
    environment: str = "live"
    partial: bool = False
    ignore_gaps: bool = False
    table: TableOptions = field(default_factory=TableOptions)
    fix: tuple[tuple[str, str], ...] = ()
    events: Mapping[str, str] = field(default_factory=dict)  # a log's own words, each with one of ours

    def instrument(self, symbol: str) -> Instrument | None:
        """None for a symbol that has no contract, where others have."""
        if not self.contracts:
            raise MatchproofError(
                "This log does not name its contract. Give --contract NAME, or --contract SYMBOL=NAME for each "
                f"symbol. The contracts are {', '.join(map(_described, shelf().traded))}."
            )
        names = (symbol, symbol.partition(" ")[0], EVERY_SYMBOL)  # in FIX, a symbol may be followed by its month
        if (name := next(filter(None, map(self.contracts.get, names)), None)) is None:
            return None
        contract = shelf().contracts[name]
        if "tenor" in contract.settings and "tenor" not in self.settings:
            raise MatchproofError(f"The minimum size to split in {name} depends on its tenor. Give --tenor YEARS.")
        given = {field: value for field, value in self.settings.items() if field in contract.settings}
        given |= {"lot": self.settings["lot"]} if "lot" in self.settings else {}
        return Instrument.usual(contract, symbol, self.day or contract.usual_day).with_fields(given)


def day_for(instrument: Instrument, day: date | None) -> date:
    """A day is needed only where a notice changed the contract's rule."""
    if day is None and figures_for(instrument, date.min) != figures_for(instrument, date.max):
        name = instrument.contract.name
        raise MatchproofError(f"The rules of {name} depend on the date, which this log lacks. Give --date YYYY-MM-DD.")
    return day or instrument.contract.usual_day
