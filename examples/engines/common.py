"""What the Python adapters share: the shapes of the protocol's messages, and a loop over stdin."""

import json
import sys
from decimal import Decimal
from importlib.metadata import version
from typing import Any

Message = dict[str, Any]
Number = Decimal | float | int
OPS = ("hello", "reset", "submit", "cancel", "revise", "book", "order", "advance", "call", "uncross", "restart")


def text(number: Number) -> str:
    """A plain decimal. A float keeps every digit that tells it from its neighbours: nothing is tidied."""
    return format(Decimal(str(number)), "f")


def accepted(name: str) -> Message:
    return {"event": "accepted", "id": name}


def cancelled(name: str, lots: Number) -> Message:
    return {"event": "cancelled", "id": name, "quantity": text(lots)}


def trade(side: str, name: str, other: str, price: Number, lots: Number) -> Message:
    """A fill between the order `name`, which is on `side`, and another."""
    buy, sell = (name, other) if side == "buy" else (other, name)
    return {"event": "trade", "buy": buy, "sell": sell, "price": text(price), "quantity": text(lots)}


def entry(name: str, price: Number, lots: Number) -> Message:
    return {"id": name, "price": text(price), "quantity": text(lots)}


def refusal(name: str, reason: object) -> Message:
    return {"events": [{"event": "rejected", "id": name, "reason": str(reason)}]}


def status(lots: Number) -> Message:
    return {"remaining": text(lots), "visible": text(lots)}


class Translator:
    """Hands each request to the method that is named after its op."""

    package: str
    capabilities: tuple[str, ...]

    def handle(self, request: Message) -> Message:
        op = request["op"]
        if op not in OPS:
            return {"error": f"unknown op {op}"}
        if not hasattr(self, op):
            return {"unsupported": f"{self.package} has no {op}"}
        reply: Message = getattr(self, op)(request)
        return reply

    def hello(self, request: Message) -> Message:
        named = {"name": self.package, "version": version(self.package)}
        return {"protocol": 1, **named, "capabilities": list(self.capabilities)}

    def advance(self, request: Message) -> Message:
        return {"events": []}  # in most of these engines nothing happens by the clock

    def serve(self) -> None:
        for line in sys.stdin:
            print(json.dumps(self.handle(json.loads(line))), flush=True)
