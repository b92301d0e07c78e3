"""Pre-discussed trades (MET-12.1): consent, the order of entry, and the wait."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from matchproof.protocol.engine import Message
from matchproof.protocol.outcome import Outcome
from matchproof.referee.orders import OrderLaws
from matchproof.referee.topic import Handler, Topic
from matchproof.rulebook.library import shelf
from matchproof.rulebook.term import Flaw

WAITS = {"future": timedelta(seconds=5), "option": timedelta(seconds=15)}
FOR_A_CUSTOMER = "1"
_OWN_FIELDS = ("discussion", "party", "consent")
Record = dict[str, Message]  # each party's time, origin and consent


def objection(record: Record, contract: str) -> Flaw | None:
    for party, entry in record.items():
        if entry.get("origin") == FOR_A_CUSTOMER and not entry.get("consent"):
            return Flaw("MET-12.1i", f"the {party} party's customer has not consented")
    if "second" not in record:
        return None
    times = {party: datetime.fromisoformat(entry["time"]) for party, entry in record.items()}
    if "first" not in times or times["second"] < times["first"]:
        return Flaw("MET-12.1iv", "the second party went first")
    if times["second"] - times["first"] < WAITS[shelf().contracts[contract].kind]:
        return Flaw("MET-12.1iii", "the second order came too soon")
    return None


class Discussions(Topic):
    def __init__(self, laws: OrderLaws, reset: Message) -> None:
        super().__init__(laws, reset)
        self._entered: dict[str, tuple[Record, str]] = {}  # with the contract

    @property
    def handlers(self) -> Mapping[str, Handler]:
        return {"review-discussion": self._review, "submit-discussed": self._submit, "discussion": self._ask}

    def _check_verdict(self, flaw: Flaw | None, reply: Message) -> None:
        if flaw and reply["permitted"]:
            self.bench.fault(None, flaw.clause, f"The engine permits a pre-discussed trade, though {flaw.why}.")
        elif not flaw and not reply["permitted"]:
            clauses = ("MET-12.1iii", "MET-12.1i", "MET-12.1iv")
            self.bench.fault(None, clauses, "The engine objects to a pre-discussed trade that keeps to the rules.")
        self.bench.reached["pre-discussed trade"] += 1

    def _review(self, request: Message, reply: Message) -> None:
        self._check_verdict(
            objection({party: request[party] for party in ("first", "second")}, request["contract"]), reply
        )

    def _submit(self, request: Message, reply: Message) -> None:
        name, contract = request["discussion"], self.bench.books[request["symbol"]].figures.contract.name
        earlier, _ = self._entered.get(name, ({}, ""))
        record = earlier | {request["party"]: request | {"time": self.bench.now.isoformat()}}
        outcome = Outcome.of(reply["events"])
        if request["id"] not in outcome.rejected:
            self._entered[name] = record, contract
        elif objection(record, contract) or request["party"] in earlier:  # a refusal is then its verdict
            self.laws.no_side_effects(self.bench.books[request["symbol"]], outcome, "")
            return
        order = {field: value for field, value in request.items() if field not in _OWN_FIELDS}
        self.laws.submit(order | {"op": "submit"}, reply)

    def _ask(self, request: Message, reply: Message) -> None:
        if entered := self._entered.get(request["discussion"]):
            self._check_verdict(objection(*entered), reply)
