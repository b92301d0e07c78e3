"""Flow with the common order types, and its logs. The writers share nothing with the code that reads them."""

import json
from datetime import datetime
from decimal import Decimal
from itertools import count

from matchproof.generators.blends import Blend
from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.soak.blended import BlendedFlow
from matchproof.reference_engine import ReferenceEngine
from tests.audit.support import as_fix

COLUMNS = (
    "event,order,side,price,quantity,against,type,time_in_force,visible,market_maker,trader,post_only,self_trade,"
    "stop_price,trail,oco,min_quantity,all_or_none,hidden,expires,peg,peg_offset,funds,time"
)
FIX_SETTINGS = (("value.decrement", "4"),)


def blended(uses, seed=0, orders=200, engine=None, algorithm="price-time"):
    """The options that describe the market, and the exchanges."""
    mix = Mix(ORDER_CAPABILITIES - {"market-makers", "priority-groups"})
    venues, engine = mix.venues(algorithm, ()), engine or ReferenceEngine()
    venue = venues[seed % len(venues)]
    requests = BlendedFlow(venue, mix, str(seed), (), Blend(frozenset(uses), rate=0.12)).episode(orders)
    settings = {name: value for name, value in requests[0]["instruments"][0].items() if name != "ticks"}
    options = {"contract": venue.contract.name, "day": venue.day, "settings": settings}
    return options, [(each, engine.handle(each)) for each in requests]


def _happenings(exchanges):
    """Each request that had an effect, with its events and the time."""
    now = "2013-08-05T14:00:00Z"
    for request, reply in exchanges:
        now, events = request.get("time", now), reply.get("events")
        if events is None or request["op"] in ("reset", "restart"):
            continue
        if any(each["event"] == "rejected" for each in events):
            if len(events) == 1:
                continue
            ending = {"event": "cancelled", "id": request["id"]}
            events = [each for each in events if each["event"] != "rejected"]
            events += [ending] * all(each.get("id") != request["id"] for each in events)
        yield request, events, now


def as_csv(exchanges, says_who_cancels=False):
    rows = []
    for request, events, now in _happenings(exchanges):
        start = len(rows)
        if request["op"] not in ("cancel", "advance"):
            rows.append(request | {"event": request["op"], "order": request.get("id", "")})
        for event in events:
            kind = event["event"]
            if kind == "trade":
                rows.append(event | {"order": event["buy"], "side": "buy", "against": event["sell"]})
            elif kind in ("cancelled", "expired", "reduced", "repriced"):
                is_asked = request["op"] == "cancel" and event["id"] == request["id"]
                kind = "kill" if kind == "cancelled" and says_who_cancels and not is_asked else kind
                rows.append(event | {"event": kind, "order": event["id"]})
        rows[start:] = [row | {"time": now} for row in rows[start:]]
    lines = (",".join(str(row.get(name, "")) for name in COLUMNS.split(",")) for row in rows)
    return "\n".join([COLUMNS, *lines]) + "\n"


def _stamp(time):
    return datetime.fromisoformat(time).strftime("%Y%m%d-%H:%M:%S.%f")[:-3]


def _tags(order):
    """As FIX 5.0 SP2 and its extension packs have them."""
    kind, is_buy = order.get("type", "limit"), order["side"] == "buy"
    tags = {8: "FIXT.1.1", 55: "L", 54: 1 if is_buy else 2}
    tags[40] = {"market": 1, "limit": 2, "stop-market": 3, "stop-limit": 4}.get(kind, "P")
    tags[59] = {"day": 0, "gtc": 1, "ioc": 3, "fok": 4, "gtd": 6}[order.get("time_in_force", "day")]
    plain = {38: "total", 44: "price", 1138: "visible", 99: "stop_price", 110: "min_quantity", 152: "funds"}
    tags |= {tag: order[name] for tag, name in (plain | {2362: "trader"}).items() if name in order}
    if codes := [code for code, name in (("6", "post_only"), ("G", "all_or_none")) if order.get(name)]:
        tags[18] = " ".join(codes)
    if order.get("hidden"):
        tags[1084] = 4
    if "self_trade" in order:
        tags[2964] = 1 + ["cancel-newest", "cancel-oldest", "cancel-both", "decrement"].index(order["self_trade"])
    if "expires" in order:
        tags[126] = _stamp(order["expires"])
    if "trail" in order:
        tags |= {1094: 8, 211: Decimal(order["trail"]) * (1 if is_buy else -1)}
    if "peg" in order:
        tags |= {1094: 4 if order["peg"] == "market" else 5, 835: int(order["peg"] != "following")}
        tags[211] = Decimal(order.get("peg_offset", 0)) * (-1 if is_buy else 1)
    return {tag: f"{value:f}" if isinstance(value, Decimal) else value for tag, value in tags.items()}


def fix_messages(exchanges):
    """What has no tag goes by the control message."""
    orders, numbers = {}, count(1)

    def report(name, kind, more=()):
        order = orders[name]
        leaves = Decimal(0) if kind in "4C" else order.get("total", order["filled"]) - order["filled"]
        fields = {35: "8", 37: f"O{name}", 11: order["cl"], 17: next(numbers), 150: kind, 60: now}
        return fields | {14: f"{order['filled']:f}", 151: f"{leaves:f}"} | _tags(order) | dict(more)

    for request, events, time in _happenings(exchanges):
        op, name, now = request["op"], request.get("id"), _stamp(time)
        is_controlled = op in ("call", "uncross") or "oco" in request
        if is_controlled:
            yield {35: "UMP", 58: json.dumps(request)}
        if op == "submit":
            size = {"total": Decimal(request["quantity"])} if "quantity" in request else {}
            orders[name] = request | size | {"filled": Decimal(0), "cl": name}
            yield from [] if is_controlled else [{35: "D", 11: name, **_tags(orders[name])}]
            yield report(name, "0")
        elif op in ("cancel", "revise"):
            order = orders[name]
            before, order["cl"] = order["cl"], f"R{next(numbers)}"
            order |= {field: request[field] for field in ("price", "visible") if field in request}
            if "quantity" in request:
                order["total"] = order["filled"] + Decimal(request["quantity"])
            yield {35: "F" if op == "cancel" else "G", 11: order["cl"], 41: before, **_tags(order)}
            yield report(name, "4" if op == "cancel" else "5", {41: before})
        for event in events:
            kind = event["event"]
            if kind == "trade":
                for side in ("buy", "sell"):
                    orders[event[side]]["filled"] += Decimal(event["quantity"])
                    yield report(event[side], "F", {31: event["price"], 32: event["quantity"]})
            elif kind == "reduced":
                orders[event["id"]]["total"] -= Decimal(event["quantity"])
                yield report(event["id"], "D")
            elif kind == "repriced":
                yield report(event["id"], "D", {839: event["price"]})
            elif kind in ("cancelled", "expired") and (op, event["id"]) != ("cancel", name):
                yield report(event["id"], "4" if kind == "cancelled" else "C")
        if is_controlled:
            yield {35: "UMP", 58: json.dumps({"events": events})}


def as_fix_log(exchanges):
    return as_fix(fix_messages(exchanges))
