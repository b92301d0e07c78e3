"""The rulebook's pictures. Each reads its figures from the scenarios, or works them out from the suite's own."""

from matchproof.rulebook.library import bundled, shelf
from matchproof.site.drawing import Picture
from matchproof.site.pictures_of_books import formulas, iceberg, split, worked_example
from matchproof.site.pictures_of_time import settlement_window, trading_day

_BY_RULEBOOK = {
    "time-pro-rata": (formulas, worked_example),
    "metals": (trading_day,),
    "reserved-quantity": (iceberg,),
    "split-the-spread": (split,),
    "daily-settlement": (settlement_window,),
}


def pictures() -> list[Picture]:
    """Those of the bundled rulebooks that are printed whole."""
    ours = (each.name for each in shelf().chosen if each in bundled().values())
    return [draw() for name in ours for draw in _BY_RULEBOOK.get(name, ())]
