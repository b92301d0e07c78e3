"""Requests and replies as they stand, for whatever has no words of its own."""

import json
from decimal import Decimal
from re import fullmatch
from typing import Any

from matchproof.errors import MatchproofError, Mismatch
from matchproof.protocol import Message
from matchproof.protocol.codec import excerpt
from matchproof.scenario import World, then, when
from matchproof.scenario.handle import check_request
from matchproof.scenario.kinds import KINDS, NUMBER, Kind, read_json


def read_request(text: str) -> Message:
    request: Message = read_json(text)
    check_request(request)
    return request


KINDS["request"] = Kind(KINDS["message"].pattern, 'a JSON object on one line, with an "op"', read_request, json.dumps)


def holds(got: Any, wanted: Any) -> bool:
    """Objects may have more fields, and lists more items. An empty list means an empty one. Decimals go by value."""
    if isinstance(wanted, dict):
        return isinstance(got, dict) and all(name in got and holds(got[name], each) for name, each in wanted.items())
    if isinstance(wanted, list):
        return isinstance(got, list) and (places_of(wanted, got) is not None if wanted else not got)
    if all(isinstance(each, str) and fullmatch(NUMBER, each) for each in (got, wanted)):
        return Decimal(got) == Decimal(wanted)
    return isinstance(got, bool) == isinstance(wanted, bool) and bool(got == wanted)


def places_of(wanted: list[Any], got: list[Any]) -> set[int] | None:
    """A place of its own for each wanted item, in any order, if there is such a matching."""
    taken: dict[int, int] = {}  # the wanted item at each place

    def find_place(item: int, tried: set[int]) -> bool:
        for place in range(len(got)):
            if place not in tried and holds(got[place], wanted[item]):
                tried.add(place)
                if place not in taken or find_place(taken[place], tried):
                    taken[place] = item
                    return True
        return False

    return set(taken) if all(find_place(item, set()) for item in range(len(wanted))) else None


def latest_reply(world: World) -> Message:
    if world.reply is None:
        raise MatchproofError("nothing has been sent yet that this step could be about")
    return world.reply


def shown(message: Message) -> str:
    return excerpt(json.dumps(message), 600)


@when("the engine is sent {request}")
def send_request(world: World, request: Message) -> None:
    """Sends any request. As ever, later steps must state each trade, refusal, cancellation or error that it causes."""
    world.send(request)


@then("the reply holds {message}")
def reply_holds(world: World, message: Message) -> None:
    """The latest reply has these fields and list items, in any order, and perhaps more. It states those events."""
    reply = latest_reply(world)
    if not holds(reply, message):
        raise Mismatch(f"The reply should hold {shown(message)}, but is {shown(reply)}.")
    world.error_is_stated |= "error" in message
    if "events" in message and reply["events"] is world.last.events:
        stated = [reply["events"][place] for place in places_of(message["events"], reply["events"]) or ()]
        trades = [event for event in reply["events"] if event["event"] == "trade"]
        world.last.fills_stated |= len(trades) == sum(event["event"] == "trade" for event in stated)
        world.last.endings_stated |= {event["id"] for event in stated if event["event"] in ("rejected", "cancelled")}
        world.last.changes_stated |= {event["id"] for event in stated if event["event"] in ("reduced", "repriced")}


@then("the reply is an error")
def reply_is_an_error(world: World) -> None:
    """The engine answered the latest request with `error`, whatever its words."""
    if "error" not in (reply := latest_reply(world)):
        raise Mismatch(f"The reply should be an error, but is {shown(reply)}.")
    world.error_is_stated = True
