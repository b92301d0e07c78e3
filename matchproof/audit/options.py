"""What the user says about a log that the log does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from matchproof.errors import MatchproofError
from matchproof.inputs import TableOptions
from matchproof.protocol.engine import Message
from matchproof.rulebook.contracts import CONTRACTS, USUAL_TICK
from matchproof.rulebook.figures import figures_for

EVERY_SYMBOL = "*"


@dataclass(frozen=True)
class AuditOptions:
    format: str | None = None
    contracts: Mapping[str, str] = field(default_factory=dict)  # by symbol
    day: date | None = None
    settings: Message = field(default_factory=dict)  # tick, collar, cap and tenor, as an instrument has them
    environment: str = "live"
    partial: bool = False
    ignore_gaps: bool = False
    table: TableOptions = field(default_factory=TableOptions)
    fix: tuple[tuple[str, str], ...] = ()

    def instrument(self, symbol: str) -> Message | None:
        """None for a symbol that has no contract, where others have."""
        if not self.contracts:
            raise MatchproofError(
                "This log does not name its contract. Give --contract NAME, or --contract SYMBOL=NAME for each "
                f"symbol. The contracts are {', '.join(CONTRACTS)}; plain is price-time."
            )
        if (name := self.contracts.get(symbol, self.contracts.get(EVERY_SYMBOL))) is None:
            return None
        fields = {"time-pro-rata": ("tick", "collar", "cap"), "split-the-spread": ("tenor",)}
        wanted = fields.get(CONTRACTS[name].algorithm, ("tick",))
        given = {"tick": USUAL_TICK} | self.settings
        if "tenor" in wanted and "tenor" not in given:
            raise MatchproofError(f"The minimum size to split in {name} depends on its tenor. Give --tenor YEARS.")
        return {"symbol": symbol, "contract": name} | {each: given[each] for each in wanted if each in given}


def day_for(instrument: Message, day: date | None) -> date:
    """A day is needed only where a notice changed the contract's rule."""
    if day is None and figures_for(instrument, date.min) != figures_for(instrument, date.max):
        name = instrument["contract"]
        raise MatchproofError(f"The rules of {name} depend on the date, which this log lacks. Give --date YYYY-MM-DD.")
    return day or CONTRACTS[instrument["contract"]].usual_day
