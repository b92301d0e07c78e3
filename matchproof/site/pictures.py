"""The rulebook's pictures. Each reads its figures from the scenarios, or works them out from the suite's own."""

from matchproof.site.drawing import Picture
from matchproof.site.pictures_of_books import formulas, iceberg, split, worked_example
from matchproof.site.pictures_of_time import settlement_window, trading_day


def pictures() -> list[Picture]:
    return [formulas(), worked_example(), trading_day(), iceberg(), split(), settlement_window()]
