"""The notices' tables by contract, as the referee reads them. The reference engine has its own copies."""

from datetime import time
from decimal import Decimal

GOLD, SILVER = METALS = ("gold", "silver")
# MET-5.1: the months of which two are listed, and those of which five are.
CYCLES = {GOLD: ((2, 4, 8, 10), (6, 12)), SILVER: ((1, 3, 5, 9), (7, 12))}
CABINET_PRICES = {"gold-options": Decimal("0.01"), "silver-options": Decimal("0.0002")}  # MET-8.4
# MET-11.1: the spot month, any other single month, and all months.
LIMITS = {
    GOLD: (3000, 6000, 6000),
    SILVER: (1500, 6000, 6000),
    "mini-gold": (4000, 4000, 6000),
    "mini-silver": (1500, 1500, 3000),
}
LEVELS = {GOLD: 200, "gold-options": 200, SILVER: 150, "silver-options": 150, "mini-gold": 600, "mini-silver": 750}
METALS_TIMES = {GOLD: time(13, 30), SILVER: time(13, 25)}  # MET-14.3, MET-14.4
TEN_MINUTE_RANGES = (  # DSP-ranges
    *("eurodollar", "eonia-swap-index", "one-month-eonia", "euribor", "euroyen", "short-sterling", "euroswiss"),
    *("cocoa", "robusta-coffee", "feed-wheat", "white-sugar"),
)


def metal_of(contract: str) -> str:
    return GOLD if GOLD in contract else SILVER
