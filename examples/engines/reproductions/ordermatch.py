"""Takes the port of a running ordermatch, and speaks FIX 4.2 to it by hand."""

import socket
import sys
from datetime import UTC, datetime
from uuid import uuid4

from . import Reproduction, show

Fields = dict[str, str]


def frame(number: int, fields: str) -> bytes:
    kind, _, rest = fields.partition("|")
    body = f"{kind}|49=MATCHPROOF|56=ORDERMATCH|34={number}|52={datetime.now(UTC):%Y%m%d-%H:%M:%S}|{rest}|"
    message = f"8=FIX.4.2|9={len(body)}|{body}".replace("|", "\x01").encode()
    return message + b"10=%03d\x01" % (sum(message) % 256)


def answers(*requests: str) -> list[Fields]:
    """Log on, send some requests in a new symbol, log off, and give the answers to the requests."""
    common = f"|55={uuid4().hex}|60=20151020-14:00:00"
    sent = [*(each + common for each in requests), "35=5|58=done"]
    with socket.create_connection(("127.0.0.1", int(sys.argv[1])), timeout=20) as peer:
        peer.sendall(frame(1, "35=A|98=0|108=30|141=Y"))
        logon = peer.recv(4096).decode()
        peer.sendall(b"".join(frame(number, each) for number, each in enumerate(sent, 2)))
        received = (logon + peer.makefile().read()).split("8=FIX.4.2\x01")[1:]
    messages = [dict(field.split("=", 1) for field in each.split("\x01")[:-1]) for each in received]
    assert [messages[0]["35"], messages[-1]["35"]] == ["A", "5"], "no logon and logout"
    return messages[1:-1]


def bid(name: str, lots: str, price: str) -> str:
    return f"35=D|11={name}|21=1|54=1|38={lots}|40=2|44={price}"


def offer(name: str, lots: str, price: str) -> str:
    return f"35=D|11={name}|21=1|54=2|38={lots}|40=2|44={price}"


def cancel(name: str) -> str:
    return f"35=F|11=C|41={name}|54=1"


def trades_at_the_offer() -> Reproduction:
    """LastPx on each side, when a bid of 98.5 rests and an offer of 98 arrives."""
    return ["98.5", "98.5"], [
        each["31"] for each in answers(bid("A", "10", "98.5"), offer("S", "4", "98")) if "31" in each
    ]


def negative_quantity_trades() -> Reproduction:
    """LastShares and LeavesQty in each fill of a bid for 10, when an offer for -1 arrives."""
    reports = answers(bid("A", "10", "98"), offer("S", "-1", "98"))
    return [], [(each["32"], each["151"]) for each in reports if each["11"] == "A" and "32" in each]


def silent_cancel() -> Reproduction:
    """The types of the messages that answer the cancel of an unknown order. 9 is OrderCancelReject."""
    return ["9"], [each["35"] for each in answers(cancel("Z"))]


def zero_quantity_trades() -> Reproduction:
    """LastShares and AvgPx in each fill of an offer for 0, when a bid for 10 rests."""
    reports = answers(bid("A", "10", "98"), offer("S", "0", "98"))
    return [], [(each["32"], each["6"]) for each in reports if each["11"] == "S" and "32" in each]


def fractions_cut() -> Reproduction:
    """The OrderQty with which a bid for 1.5 is taken."""
    return [], [each["38"] for each in answers(bid("A", "1.5", "98")) if each["150"] == "0"]


def no_tick() -> Reproduction:
    """The ExecType that answers a bid at 98.005: 0 is new, and 8 rejected. It cannot be told that the tick is 0.01."""
    return "8", answers(bid("A", "10", "98.005"))[0]["150"]


def any_id() -> Reproduction:
    """The ExecTypes that answer two bids with one ClOrdID: 0 is new, and 8 rejected."""
    return ["0", "8"], [each["150"] for each in answers(bid("A", "10", "98"), bid("A", "10", "98"))]


def float_prices() -> Reproduction:
    """LastShares on each side, when an offer is one tick above a bid."""
    reports = answers(bid("A", "10", "90071992.54740001"), offer("S", "10", "90071992.54740002"))
    return [], [each["32"] for each in reports if "32" in each]


if __name__ == "__main__":
    show(
        trades_at_the_offer,
        negative_quantity_trades,
        silent_cancel,
        zero_quantity_trades,
        fractions_cut,
        no_tick,
        any_id,
        float_prices,
    )
