"""The reference engine as a test environment: set up once, never reset, with no greeting and limits of its own."""

from decimal import Decimal

from matchproof.engines.config import build_target
from matchproof.reference_engine import configurable, create_engine
from matchproof.rulebook.figures import with_figures


class FixedVenue:
    def __init__(self, venues, inner=None):
        reset = venues[0].reset() | {"instruments": [venue.instrument.listing() for venue in venues]}
        if any(venue.instrument.own_numbers for venue in venues):
            inner, reset = configurable.create_engine(), with_figures(reset)
        self.inner = inner or create_engine()
        assert self.inner.handle(reset) == {"events": []}
        self.venues = {venue.symbol: venue for venue in venues}
        self.symbols, self.requests = {}, []

    def handle(self, request):
        self.requests.append(request)
        if request["op"] not in ("submit", "cancel", "revise", "book", "order"):
            return {"error": "unknown op"}
        if "symbol" in request and "id" in request:
            self.symbols[request["id"]] = request["symbol"]
        if (venue := self.venues.get(self.symbols.get(request.get("id")))) and self._refuses(venue, request):
            return {"events": [{"event": "rejected", "id": request["id"], "reason": "beyond the venue's limits"}]}
        return self.inner.handle(request)

    @staticmethod
    def _refuses(venue, request):
        too_large = venue.most_lots is not None and Decimal(request.get("quantity", 0)) > venue.most_lots
        return too_large or ("price" in request and not venue.within_band(Decimal(request["price"])))

    def resting(self):
        books = (self.inner.handle({"op": "book", "symbol": symbol}) for symbol in self.venues)
        return [entry["id"] for book in books for entry in book["bids"] + book["offers"]]


def create():
    return FixedVenue(build_target().venues)
