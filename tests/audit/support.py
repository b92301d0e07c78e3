"""Logs of an engine in each format, written apart from the code that reads them."""

import io
import json
from collections import Counter
from decimal import Decimal
from itertools import count

from matchproof.audit.findings import Tally
from matchproof.audit.formats import audit
from matchproof.audit.options import AuditOptions
from matchproof.generators.mix import ORDER_CAPABILITIES, Mix
from matchproof.generators.soak.flow import Flow
from matchproof.inputs import Lines
from matchproof.reference_engine import ReferenceEngine
from matchproof.runner.replaying import replay

HEADER = '{"format": "matchproof-trace", "format_version": 1}\n'
CSV_COLUMNS = "event,order,side,price,quantity,against,type,time_in_force,visible,market_maker,split_the_spread"


def audited(text, tally=None, contract="plain", **options):
    tally = tally or Tally()
    contracts = {"*": contract} if isinstance(contract, str) else contract
    audit(Lines(io.BytesIO(text.encode()), "log"), AuditOptions(contracts=contracts, **options), tally)
    return tally


def found(tally):
    return [(finding.line, finding.clauses[0]) for finding in tally.findings]


def unverifiable(tally):
    return {reason: each.count for reason, each in tally.unverifiable.items()}


class Recording:
    def __init__(self, engine, exchanges):
        self.engine, self.exchanges = engine, exchanges

    def handle(self, request):
        reply = self.engine.handle(request)
        self.exchanges.append((request, reply))
        return reply


def exchanges_of_scenarios(scenarios, factory):
    exchanges = []
    list(replay(scenarios, lambda: Recording(factory(), exchanges)))
    return exchanges


def flow(algorithm, seed=0, orders=300, engine=None, uses=ORDER_CAPABILITIES):
    """The soak's flow in one market: the options that describe that, and the exchanges."""
    mix = Mix(frozenset(uses) | ({algorithm} & {"split-the-spread"}))
    venues = mix.venues(algorithm, ())
    venue, engine = venues[seed % len(venues)], engine or ReferenceEngine()
    options = {"contract": venue.contract.name, "day": venue.day, "settings": venue.instrument.listing()}
    return options, [(each, engine.handle(each)) for each in Flow(venue, mix, str(seed)).episode(orders)]


def as_trace(exchanges):
    return HEADER + "".join(json.dumps({"request": request, "reply": reply}) + "\n" for request, reply in exchanges)


def _taken(exchanges):
    for request, reply in exchanges:
        events = reply.get("events", ())
        if request["op"] in ("submit", "cancel", "revise") and all(each["event"] != "rejected" for each in events):
            yield request, events


def as_csv(exchanges, both_sides=False):
    rows = []
    for request, events in _taken(exchanges):
        if request["op"] != "cancel":
            rows.append(request | {"event": request["op"], "order": request["id"]})
        for event in events:
            if event["event"] == "cancelled":
                rows.append(event | {"order": event["id"]})
            elif event["event"] == "trade" and both_sides:
                rows += [event | {"order": event[side], "side": side} for side in ("sell", "buy")]
            elif event["event"] == "trade":
                rows.append(event | {"order": event["buy"], "side": "buy", "against": event["sell"]})
    lines = (",".join(str(row.get(name, "")) for name in CSV_COLUMNS.split(",")) for row in rows)
    return "\n".join([CSV_COLUMNS, *lines]) + "\n"


def _fix_terms(order):
    terms = {55: "L", 54: 1 if order["side"] == "buy" else 2, 38: order["total"], 40: 2 if "price" in order else 1}
    terms[59] = {"day": 0, "gtc": 1, "ioc": 3, "fok": 4}[order.get("time_in_force", "day")]
    terms |= {tag: order[name] for tag, name in ((44, "price"), (111, "visible")) if name in order}
    return terms | {
        tag: code for tag, name, code in ((529, "market_maker", 5), (388, "split_the_spread", 4)) if order.get(name)
    }


def fix_messages(exchanges):
    """Each as a dict of its body's fields, with "client" for whose session it is in."""
    orders, numbers = {}, count(1)

    def report(name, kind, more=()):
        order = orders[name]
        leaves = 0 if kind == "4" else order["total"] - order["filled"]
        fields = {
            35: "8",
            37: f"O{name}",
            11: order["cl"],
            17: next(numbers),
            150: kind,
            14: order["filled"],
            151: leaves,
        }
        return fields | _fix_terms(order) | dict(more) | {"client": order["side"]}

    for request, events in _taken(exchanges):
        name = request["id"]
        if request["op"] == "submit":
            order = orders[name] = request | {"total": Decimal(request["quantity"]), "filled": 0, "cl": name}
            yield {35: "D", 11: name, **_fix_terms(order), "client": order["side"]}
            yield report(name, "0")
        else:
            order = orders[name]
            before, order["cl"] = order["cl"], f"R{next(numbers)}"
            order |= {field: request[field] for field in ("price", "visible") if field in request}
            if "quantity" in request:
                order["total"] = order["filled"] + Decimal(request["quantity"])
            cancels = request["op"] == "cancel"
            yield {
                35: "F" if cancels else "G",
                11: order["cl"],
                41: before,
                **_fix_terms(order),
                "client": order["side"],
            }
            yield report(name, "4" if cancels else "5", {41: before})
        for event in events:
            if event["event"] == "trade":
                for side in ("buy", "sell"):
                    orders[event[side]]["filled"] += Decimal(event["quantity"])
                    yield report(event[side], "F", {31: event["price"], 32: event["quantity"]})
            elif event["event"] == "cancelled" and request["op"] != "cancel":
                yield report(event["id"], "4")


def as_fix(messages, separator="|", prefix="", sessions=False):
    numbers, lines = Counter(), []
    for message in messages:
        client = message.get("client", "") if sessions else "FIRM"
        parties = ("ENGINE", client) if message[35] in "890" else (client, "ENGINE")
        numbers[parties] += 1
        head = {8: "FIX.4.4", 9: 0, 35: message[35], 49: parties[0], 56: parties[1], 34: numbers[parties]}
        fields = head | {tag: value for tag, value in message.items() if tag != "client"} | {10: "000"}
        lines.append(prefix + "".join(f"{tag}={value}{separator}" for tag, value in fields.items()) + "\n")
    return "".join(lines)
