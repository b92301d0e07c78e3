"""A state machine over submit, cancel, revise and advance, which sees each reply before its next move."""

from collections.abc import Sequence
from datetime import timedelta

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from matchproof.errors import EngineError, Unsupported
from matchproof.generators.cases import SIDES, Desk
from matchproof.generators.exploring import Search
from matchproof.generators.mix import Mix
from matchproof.generators.trial import Failure, Trial
from matchproof.protocol.engine import Message
from matchproof.protocol.values import show_time
from matchproof.referee import Referee
from matchproof.rulebook.contracts import usual_time
from matchproof.rulebook.venue import Venue


class OrderBookMachine(RuleBasedStateMachine):
    def __init__(self, venues: Sequence[Venue], mix: Mix, trial: Trial, search: Search) -> None:
        super().__init__()
        self._venues, self._mix, self._trial, self._search = venues, mix, trial, search
        self._referee = Referee(waivers=trial.client.waivers)
        self._requests: list[Message] = []
        self._replies: list[Message] = []
        self._open = True

    def _send(self, request: Message) -> None:
        if not self._open:
            return
        try:
            reply = self._trial.client.ask(request)
        except Unsupported as reason:
            self._search.unsupported = reason
            self._open = request["op"] != "reset"
            return
        except EngineError as error:
            self._open = False  # the engine starts again with no market
            self._search.note(Failure([*self._requests, request], self._replies, error))
            return
        self._requests.append(request)
        self._replies.append(reply)
        if (breach := self._referee.observe(request, reply)) is not None:
            self._open = False
            self._search.note(Failure(self._requests, self._replies, breach))

    @initialize(data=st.data())
    def open_market(self, data: st.DataObject) -> None:
        venue = self._venues[data.draw(st.integers(0, len(self._venues) - 1))]
        self._desk, self._now = Desk(venue, self._mix), usual_time(venue.day)
        self._send(venue.reset())
        for side in ("buy", "sell"):
            self.submit_passive(data, side)

    @rule(data=st.data(), side=SIDES)
    def submit_passive(self, data: st.DataObject, side: str) -> None:
        self._send(self._desk.passive(data.draw, side))

    @rule(data=st.data(), side=SIDES)
    def submit_aggressive(self, data: st.DataObject, side: str) -> None:
        self._send(self._desk.aggressive(data.draw, side))

    @rule(data=st.data())
    def cancel(self, data: st.DataObject) -> None:
        self._send(self._desk.cancel(data.draw))

    @rule(data=st.data())
    def revise(self, data: st.DataObject) -> None:
        if "revise" in self._mix.uses:
            self._send(self._desk.revise(data.draw))

    @rule(seconds=st.integers(1, 60))
    def advance(self, seconds: int) -> None:
        self._now += timedelta(seconds=seconds)
        self._send({"op": "advance", "time": show_time(self._now)})

    @rule(data=st.data())
    def look(self, data: st.DataObject) -> None:
        if "order-status" in self._mix.uses:
            self._send(self._desk.cancel(data.draw) | {"op": "order"})
        self._send(self._desk.venue.book())

    def teardown(self) -> None:
        if self._open and self._requests:
            self._send(self._desk.venue.book())
            self._trial.reached += self._referee.reached
            self._search.note(None)
