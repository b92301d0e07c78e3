"""Telling an engine's refusal from a gateway's reject of a request that the engine never saw."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from matchproof.engines.fix.dialect import TAGGED
from matchproof.engines.fix.message import FixMessage, as_text, is_whole
from matchproof.engines.fix.names import Kind, Tag, tag_name
from matchproof.engines.fix.session import HEADER_TAGS
from matchproof.engines.fix.settings import ORDER_MESSAGES, FixSettings
from matchproof.errors import GatewayStop
from matchproof.protocol.engine import Message
from matchproof.rulebook.common_terms import STOP_TYPES

_THROTTLED = re.compile(r"throttl|rate.?limit|too many (requests|messages|new orders)|messages? (rate|limit)", re.I)
_FORBIDDEN = re.compile(r"(not |un)authori[sz]ed|permission denied|not entitled|insufficient permission", re.I)
# SessionRejectReason
_MISSING, _WRONG_VALUE, _UNKNOWN_TYPE = "1", ("4", "5", "6"), "11"
_UNKNOWN_TAG, _OF_THE_SESSION = ("0", "2", "3", "13", "14", "15", "16"), ("7", "8", "9", "10", "18")
# BusinessRejectReason
_UNSUPPORTED, _UNAVAILABLE, _NEEDED, _NOT_AUTHORISED, _OVER_THE_LIMIT = "3", ("4", "7"), "5", "6", ("8", "9", "10")
_UNKNOWN_ACCOUNT = "15"  # OrdRejReason
_ENTRY_LABELS = ("user_id", "account", "cti", "origin")  # an order has all or, on purpose, all but one
_OF_THE_PARTY = (Tag.NoPartyIDs, Tag.PartyIDSource, Tag.PartyRole)
_USUAL_VALUES: dict[int, str] = {Tag.HandlInst: "1", Tag.OrdType: "2"}
_RATES = (100, 50, 20, 10, 5, 2, 1)
OTHER_IDS = [{"cl_ord_id": "uuid"}, {"cl_ord_id": "number"}]
OTHER_TIMES_IN_FORCE = [{"time_in_force": "gtc"}, {"time_in_force": "none"}]
DEPTHS = [{"md_request.264": depth} for depth in ("5000", "1000", "100", "25", "10")]
_WITHOUT_THE_MESSAGE = {
    "replace": "Name the gateway's own message in replace_message, or stop claiming revise.",
    "status": "Stop claiming order-status.",
}


def is_of_unknown_type(reject: FixMessage) -> bool:
    return reject.get(Tag.BusinessRejectReason) == _UNSUPPORTED or reject.get(Tag.SessionRejectReason) == _UNKNOWN_TYPE


def check_not_throttled(reject: FixMessage, reason: str, settings: FixSettings, was_taken: bool = False) -> None:
    if reject.get(Tag.BusinessRejectReason) in _OVER_THE_LIMIT or _THROTTLED.search(as_text(reject.get(Tag.Text))):
        advice = f"Lower the FIX setting rate from {settings.rate:g}" if settings.rate else "Give the FIX setting rate"
        remedies = [{"rate": str(each)} for each in _RATES if each < (settings.rate or 1e9)]
        text = f"The gateway throttled the suite ({reason}). {advice}, in requests a second."
        raise GatewayStop(text, remedies, was_taken)


@dataclass
class Sent:
    """A request as it went out, to read a reject of it by."""

    settings: FixSettings
    name: str  # of the message, as its settings have it
    what: str  # for a sentence
    request: Message = field(default_factory=dict)  # with the terms of the order that it is about
    fixed: frozenset[int] = frozenset()  # the tags whose values come from settings
    is_first_use: bool = True  # of its ClOrdID
    is_listed: bool = False  # its symbol is known to be one of the engine's

    def check(self, reject: FixMessage, reason: str) -> None:
        """Raise unless this may be the engine's own answer."""
        check_not_throttled(reject, reason, self.settings)
        for advice, remedies in self._advice(reject):
            raise GatewayStop(f"The gateway did not pass on {self.what} ({reason}). {advice}", remedies)

    def _key(self, name: str) -> str:
        return self.settings.key(name) if self.name != "md_request" or name.startswith("header.") else name

    def _advice(self, reject: FixMessage) -> Iterator[tuple[str, list[dict[str, str]]]]:
        session = reject.get(Tag.SessionRejectReason) if reject.kind == Kind.Reject else ""
        business, key = reject.get(Tag.BusinessRejectReason), self.settings.key
        tag = int(text) if is_whole(text := reject.get(Tag.RefTagID)) else 0
        is_account_unknown = reject.get(Tag.OrdRejReason) == _UNKNOWN_ACCOUNT and not self._is_labelled
        if business == _NOT_AUTHORISED or is_account_unknown or _FORBIDDEN.search(as_text(reject.get(Tag.Text))):
            also = "set book=reports" if self.name == "md_request" else f"give the account as {key('order.1')}"
            yield f"Check {key('sender')}, {key('username')} and what they may do, or {also}.", []
        elif business in _UNAVAILABLE:
            yield "The engine behind it is not available.", []
        elif session in _OF_THE_SESSION:
            yield f"Check {key('sender')}, {key('target')}, version and this machine's clock.", []
        elif is_of_unknown_type(reject):
            if self.name != "md_request":  # the book has another source
                yield _WITHOUT_THE_MESSAGE.get(self.name, "Check that this session is one for order entry."), []
        elif session == _MISSING or business == _NEEDED:
            if not self._is_left_out_on_purpose(tag):
                yield self._for_missing(tag)
        elif session in _UNKNOWN_TAG:
            yield self._for_unknown(tag)
        elif session in _WRONG_VALUE:
            yield from self._for_value(tag)

    @property
    def _is_labelled(self) -> bool:
        return any(name in self.request for name in _ENTRY_LABELS)

    def _is_left_out_on_purpose(self, tag: int) -> bool:
        """Some scenarios send an order that lacks a term, to see it refused. Tag 0 stands for any."""
        terms, tags, kind = self.request, self.settings.dialect.tags, self.request.get("type", "limit")
        due: dict[str, int] = {name: tags[name] for name in _ENTRY_LABELS} if self._is_labelled else {}
        due |= {"price": Tag.Price} if kind in ("limit", "stop-limit") else {}
        due |= {"stop_price": tags["stop_price"]} if kind in STOP_TYPES and "trail" not in terms else {}
        due |= {"trail": tags["peg_offset"]} if kind == "trailing-stop" else {}
        due |= {"peg": tags["peg"]} if kind == "pegged" else {}
        due |= {"expires": tags["expires"]} if terms.get("time_in_force") == "gtd" else {}
        due |= {"quantity": Tag.OrderQty} if "funds" not in terms else {}
        return self.name == "new" and any(not terms.get(name) and tag in (0, each) for name, each in due.items())

    def _for_missing(self, tag: int) -> tuple[str, list[dict[str, str]]]:
        if tag in (Tag.SecurityID, Tag.SecurityIDSource, Tag.SecurityType, Tag.MaturityMonthYear):
            return f"Give it as instrument.{self.request.get('symbol', 'SYMBOL')}.{tag}.", []
        key = self._key(f"{'header' if tag in HEADER_TAGS else self.name}.{tag or 'TAG'}")
        if tag in self.fixed:
            return f"Remove the setting {key}=none.", []
        given = (self.settings.message_fields[name].get(tag) for name in ORDER_MESSAGES)
        value = next(filter(None, [*given, _USUAL_VALUES.get(tag)]), None)
        return f"Give the field as {key}={value or 'VALUE'}.", [{key: value}] if value else []

    def _for_unknown(self, tag: int) -> tuple[str, list[dict[str, str]]]:
        tags, key = self.settings.dialect.tags, self._key(f"{self.name}.{tag or 'TAG'}")
        term = next((name for name, each in tags.items() if tag and each == tag and tag not in self.fixed), "")
        if self.name == "new" and (term == "trader" or tag in _OF_THE_PARTY):
            return "Set tag.trader to the gateway's tag for a trader, or to none.", [{"tag.trader": "none"}]
        if self.name == "new" and term:
            return f"Set tag.{term} to the gateway's own tag, or to none.", []
        if tag in self.settings.header_fields:
            return f"Remove the setting {self._key(f'header.{tag}')}.", []
        if tag == Tag.TimeInForce and self.name == "new":
            return "Set time_in_force=none.", OTHER_TIMES_IN_FORCE[1:]
        if tag in (*_OF_THE_PARTY, Tag.PartyID):
            key = self._key(f"{self.name}.{Tag.NoPartyIDs:d}")
        return f"Leave it out with {key}=none.", [{key: "none"}] if tag else []

    def _for_value(self, tag: int) -> Iterator[tuple[str, list[dict[str, str]]]]:
        """A gateway may check a price, a size or a term on the engine's behalf. The rest are the suite's choices."""
        symbol, tags = self.request.get("symbol", "SYMBOL"), self.settings.dialect.tags
        is_a_term = any(tags[slots[0].tag] == tag for term, slots in TAGGED if term.field != "trader")
        if tag in self.settings.instruments.get(symbol, {}) or (tag == Tag.Symbol and self.is_listed):
            yield f"Check the symbol, or name the instrument with instrument.{symbol}.TAG.", []
        elif tag in self.fixed or tag in self.settings.header_fields:
            yield f"Check the value that the settings give to {tag_name(tag)}.", []
        elif tag == Tag.ClOrdID and self.is_first_use:
            yield "Set cl_ord_id to uuid or number.", OTHER_IDS
        elif tag == Tag.TimeInForce and "time_in_force" not in self.request:
            yield "Set time_in_force to gtc or none.", OTHER_TIMES_IN_FORCE
        elif tag == Tag.MarketDepth:
            yield "Give the greatest depth that it takes as md_request.264.", DEPTHS
        elif tag in _OF_THE_PARTY or (tag and tag == tags["trader"] and not is_a_term):
            yield self._for_unknown(tag)
        elif tag in (Tag.HandlInst, Tag.TransactTime):
            yield f"Set {self._key(f'{self.name}.{tag}')}.", []
