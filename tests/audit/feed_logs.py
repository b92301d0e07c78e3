"""An engine's exchanges as each venue would publish them, written apart from the code that reads feeds."""

import io
import json
import random
import struct
from decimal import Decimal
from typing import NamedTuple

from matchproof.audit.findings import Tally
from matchproof.audit.formats import audit
from matchproof.audit.options import AuditOptions
from matchproof.inputs import Lines
from matchproof.reference_engine import ReferenceEngine
from matchproof.rulebook.instrument import Instrument
from matchproof.rulebook.library import shelf

START = 1_703_545_200 * 10**9  # 2023-12-25 23:00 UTC
LAST = 128


def audited(data, contract=None, tally=None, **options):
    tally, data = tally or Tally(), data.encode() if isinstance(data, str) else data
    options = AuditOptions(contracts={"*": contract} if contract else {}, **options)
    tally.format = audit(Lines(io.BytesIO(data), "feed"), options, tally)
    return tally


class Arrival(NamedTuple):
    id: int
    side: str
    price: int
    lots: int
    fills: list  # the maker, its price, the lots, and what it then has left


class Cancel(NamedTuple):
    id: int
    side: str
    price: int
    lots: int


def session(contract="plain", engine=None, seed=0, orders=400):
    """Limit orders and cancels about a price that moves."""
    engine, rng, resting = engine or ReferenceEngine(), random.Random(seed), {}
    day = shelf().contracts[contract].usual_day
    listing = Instrument.usual(shelf().contracts[contract], "L", day).listing()
    engine.handle({"op": "reset", "time": f"{day}T14:00:00Z", "instruments": [listing]})
    for number in range(1, orders + 1):
        if resting and rng.random() < 0.2:
            name = rng.choice(list(resting))
            engine.handle({"op": "cancel", "id": f"N{name}"})
            yield Cancel(name, *resting.pop(name))
        side, lots = rng.choice(("buy", "sell")), rng.randint(1, 60)
        price = 100 + number // 20 % 2 * 3 + (1 if side == "buy" else -1) * rng.choice((-2, -1, -1, -1, 1))
        request = {"op": "submit", "id": f"N{number}", "symbol": "L", "side": side}
        fills = []
        for event in engine.handle(request | {"price": str(price), "quantity": str(lots)})["events"]:
            if event["event"] == "trade":
                maker = int(event["sell" if side == "buy" else "buy"][1:])
                its_side, its_price, left = resting[maker]
                resting[maker] = its_side, its_price, left - int(event["quantity"])
                fills.append((maker, its_price, int(event["quantity"]), resting[maker][2]))
        yield Arrival(number, side, price, lots, fills)
        resting[number] = side, price, lots - sum(each[2] for each in fills)
        resting = {name: order for name, order in resting.items() if order[2]}


def fills_in(happenings):
    return sum(len(each.fills) for each in happenings if isinstance(each, Arrival))


def mbo_events(happenings):
    """Each a list of records: action, side, order, price and size."""
    for each in happenings:
        side, other = ("B", "A") if each.side == "buy" else ("A", "B")
        if isinstance(each, Cancel):
            yield [("C", side, each.id, each.price, each.lots)]
            continue
        records = []
        for price in dict.fromkeys(fill[1] for fill in each.fills):
            there = [fill for fill in each.fills if fill[1] == price]
            records.append(("T", side, each.id, price, sum(fill[2] for fill in there)))
            records += [("F", other, maker, price, lots) for maker, _, lots, _ in there]
        for maker, (price, left) in {fill[0]: (fill[1], fill[3]) for fill in each.fills}.items():
            lots = sum(fill[2] for fill in each.fills if fill[0] == maker)
            records.append(("M", other, maker, price, left) if left else ("C", other, maker, price, lots))
        if left := each.lots - sum(fill[2] for fill in each.fills):
            records.append(("A", side, each.id, each.price, left))
        yield records


def _stamped(events):
    """A record may end with flags of its own."""
    for number, records in enumerate(events):
        for at, (action, side, name, price, size, *flags) in enumerate(records, start=1):
            flags = sum(flags) | LAST * (at == len(records))
            yield START + number * 10**6, action, side, name, int(Decimal(str(price)) * 10**9), size, flags


def dbn_header(version=3, schema=0):
    fixed = struct.pack("<16sHQQQ", b"GLBX.MDP3", schema, 0, 0, 0)
    fixed += bytes(8) + b"\1\0\0" if version == 1 else b"\1\0\0" + struct.pack("<H", 71)
    name = struct.Struct("22s" if version == 1 else "71s").pack
    mapping = struct.pack("<I", 1) + name(b"ESH4") + struct.pack("<III", 1, 20231225, 20231226) + name(b"7")
    body = fixed.ljust(100, b"\0") + bytes(16) + mapping
    return b"DBN" + struct.pack("<BI", version, len(body)) + body


def as_dbn(events, publisher=1, version=3):
    records = (
        struct.pack(
            "<BBHIQQqIBBcc", 14, 160, publisher, 7, time, name, price, size, flags, 0, action.encode(), side.encode()
        )
        + struct.pack("<QiI", time, 0, 0)
        for time, action, side, name, price, size, flags in _stamped(events)
    )
    return dbn_header(version) + b"".join(records)


def as_mbo_csv(events, pretty=False):
    rows = ["ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,channel_id,order_id,flags,symbol"]
    for time, action, side, name, price, size, flags in _stamped(events):
        written = f"{Decimal(price).scaleb(-9):.9f}" if pretty else price
        rows.append(f"{time},{time},160,1,7,{action},{side},{written},{size},0,{name},{flags},ESH4")
    return "\n".join(rows) + "\n"


def as_mbo_json(events):
    return "".join(
        json.dumps(
            {"hd": {"ts_event": str(time), "rtype": 160, "publisher_id": 1, "instrument_id": 7}}
            | {"action": action, "side": side, "price": str(price), "size": size, "order_id": str(name), "flags": flags}
        )
        + "\n"
        for time, action, side, name, price, size, flags in _stamped(events)
    )


def itch(kind, form="", *values, time=34_200 * 10**9):
    body = kind.encode() + bytes(4) + time.to_bytes(6) + struct.pack(f">{form}", *values)
    return len(body).to_bytes(2) + body


def itch_add(name, side, price, lots, stock=b"ACME    "):
    return itch("A", "QcI8sI", name, b"B" if side == "buy" else b"S", lots, stock, price * 10**4)


def as_itch(happenings):
    parts = [itch("S", "c", b"O")]
    for number, each in enumerate(happenings):
        if isinstance(each, Cancel):
            parts.append(itch("D", "Q", each.id))
            continue
        parts += [itch("E", "QIQ", maker, lots, 0, time=34_200 * 10**9 + number) for maker, _, lots, _ in each.fills]
        if left := each.lots - sum(fill[2] for fill in each.fills):
            parts.append(itch_add(each.id, each.side, each.price, left))
    return b"".join(parts)


def coinbase_messages(happenings):
    """Sizes are in thousandths."""

    def size(lots):
        return f"{Decimal(lots).scaleb(-3):.8f}"

    for each in happenings:
        order = {"order_id": f"o{each.id}", "side": each.side, "price": f"{each.price}.00"}
        if isinstance(each, Cancel):
            yield {"type": "done", "reason": "canceled", "remaining_size": size(each.lots)} | order
            continue
        yield {"type": "received", "order_type": "limit", "size": size(each.lots)} | order
        for maker, price, lots, left in each.fills:
            parties = {"maker_order_id": f"o{maker}", "taker_order_id": f"o{each.id}"}
            yield {"type": "match", "price": f"{price}.00", "size": size(lots)} | parties
            if not left:
                yield {"type": "done", "reason": "filled", "order_id": f"o{maker}"}
        left = each.lots - sum(fill[2] for fill in each.fills)
        yield (
            {"type": "open", "remaining_size": size(left)} | order
            if left
            else {"type": "done", "reason": "filled"} | order
        )


def as_coinbase(messages):
    common = {"product_id": "BTC-USD", "time": "2025-02-25T08:19:27.028459Z"}
    return "".join(json.dumps(common | {"sequence": at} | each) + "\n" for at, each in enumerate(messages, start=1))


WRITERS = {
    "dbn": lambda happenings: as_dbn(mbo_events(happenings)),
    "databento-csv": lambda happenings: as_mbo_csv(mbo_events(happenings), pretty=True),
    "databento-raw-csv": lambda happenings: as_mbo_csv(mbo_events(happenings)),
    "databento-json": lambda happenings: as_mbo_json(mbo_events(happenings)),
    "itch": as_itch,
    "coinbase": lambda happenings: as_coinbase(coinbase_messages(happenings)),
}
