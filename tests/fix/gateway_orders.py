"""The gateway's order entry: FIX requests to the engine, and its events to execution reports."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import count

SIDES = {"1": "buy", "2": "sell"}
TIMES_IN_FORCE = {"0": "day", "1": "gtc", "3": "ioc", "4": "fok"}
ZERO = Decimal(0)


def plain(number):
    return format(number, "f")


@dataclass
class Order:
    id: str  # the OrderID, and the engine's name for it
    owner: str
    cl_ord_id: str
    symbol: str
    side: str
    price: str | None
    quantity: Decimal
    leaves: Decimal
    cum: Decimal = ZERO
    money: Decimal = ZERO
    fills: int = 0
    replaces: int = 0
    cancelled: bool = False

    @property
    def status(self):
        return "4" if self.cancelled else "2" if not self.leaves else "1" if self.cum else "0"

    @property
    def alias(self):
        return f"GW{self.id}"


class Desk:
    def __init__(self, gateway):
        self.gateway, self.habits, self.ask = gateway, gateway.habits, gateway.engine.handle
        self.orders = {}
        self._cited, self._used, self._numbers = {}, set(), count(1)
        self._visible = 1138 if self.habits.version == "5.0SP2" else 111
        self._old = self.habits.version == "4.2"

    def handle(self, session, message):
        kind = message[35]
        with localcontext(prec=80):
            if kind == "D":
                self._enter(session, message)
            elif not (order := self._find(session, message)):
                self.refuse(session, message, 5 if kind == "H" else 1, "Unknown order")
            elif kind == "H":
                self._report(order, order.status if self._old else "I", {20: 3 if self._old else None, 17: 0})
            elif kind == "F":
                self._change(session, message, order, {"op": "cancel"})
            else:
                self._change(session, message, order, self._revision(order, message))

    def refuse(self, session, message, reason, text):
        if message[35] in "DH":
            echoed = {tag: message.get(tag) for tag in (11, 55, 48, 22, 167, 200, 54, 38, 44)}
            kind = {150: "I" if message[35] == "H" and not self._old else "8", 20: 0 if self._old else None}
            ids = {37: "NONE", 17: f"E{next(self._numbers)}"}
            session.send("8", ids | kind | echoed | {39: 8, 103: reason, 151: 0, 14: 0, 6: 0, 58: text})
        elif message[35] == "XAK":
            session.send("XAR", {11: message[11], 41: message.get(41), 55: message.get(55), 25016: -2038, 58: text})
        else:
            order = self._find(session, message)
            ids = {37: order.id if order else "NONE", 11: message[11], 41: message.get(41)}
            about = {39: order.status if order else 8, 434: 1 if message[35] == "F" else 2}
            session.send("9", ids | about | {102: reason, 58: text})

    def _find(self, session, message):
        return self._cited.get((session.name, message.get(11 if message[35] == "H" else 41)))

    def _cite(self, order, cl_ord_id):
        order.cl_ord_id = cl_ord_id
        self._used.add(cl_ord_id)
        self._cited[order.owner, order.alias if self.habits.own_ids == "its" else cl_ord_id] = order

    def _enter(self, session, message):
        if message[11] in self._used:
            return self.refuse(session, message, 6, "Duplicate order")
        symbol, size = self.gateway.symbol_in(message), Decimal(message[38])
        name = f"N{next(self._numbers)}"
        order = Order(name, session.name, message[11], symbol, message[54], message.get(44), size, size)
        request = {"op": "submit", "id": name, "symbol": symbol, "side": SIDES[order.side], "quantity": message[38]}
        request |= {"type": "market"} if message[40] == "1" else {"price": order.price}
        request["time_in_force"] = TIMES_IN_FORCE[message.get(59, "0")]
        if self._visible in message:
            request["visible"] = message[self._visible]
        if self.habits.prevents_self_trades:
            request |= {"trader": session.name, "self_trade": "cancel-newest"}
        events = self.ask(request)["events"]
        if events[0]["event"] == "rejected":
            return self.refuse(session, message, 0 if self._old else 99, events[0]["reason"])
        self.orders[name] = order
        self._cite(order, message[11])
        self._report(order, "0")
        return self._tell(events)

    def _revision(self, order, message):
        traded = order.cum if self.habits.replace == "total" else 0
        terms = {"price": message.get(44), "visible": message.get(self._visible)}
        terms["quantity"] = plain(Decimal(message[38]) - traded)
        return {"op": "revise"} | {name: value for name, value in terms.items() if value is not None}

    def _change(self, session, message, order, request):
        events = self.ask(request | {"id": order.id})["events"]
        if events[0]["event"] == "rejected":
            return self.refuse(session, message, 2 if order.leaves else 0, events[0]["reason"])
        former = {} if self.habits.own_ids else {41: order.cl_ord_id}
        self._cite(order, message[11])
        if request["op"] == "cancel":
            return self._end(order, former)
        order.price, order.leaves = request.get("price", order.price), Decimal(request["quantity"])
        order.quantity = Decimal(message[38])
        order.replaces += 1
        if self.habits.replace == "open-afresh":
            order.cum = order.money = ZERO
        self._report(order, "5", former | ({39: "5"} if self._old and not order.cum else {}))
        return self._tell(events)

    def _tell(self, events):
        for event in events:
            if event["event"] == "trade":
                match = f"M{next(self._numbers)}" if self.habits.version == "5.0SP2" else None
                for side in SIDES.values():
                    self._fill(self.orders[event[side]], Decimal(event["quantity"]), event["price"], match)
            elif event["event"] == "cancelled":
                self._end(self.orders[event["id"]], {}, self.habits.late_fills)

    def _fill(self, order, size, price, match):
        order.cum += size
        order.leaves -= size
        order.money += size * Decimal(price)
        order.fills += 1
        fields = {32: plain(size), 31: price, 880: match}
        self._report(order, order.status if self._old else "F", fields, self.habits.late_fills)

    def _end(self, order, fields, delay=0):
        order.cancelled, order.leaves = True, ZERO
        if self.habits.cuts_order_qty:
            order.quantity = order.cum
        self._report(order, "4", fields, delay)

    def _report(self, order, kind, more=None, delay=0):
        ids = {11: order.alias, 41: order.cl_ord_id} if self.habits.own_ids else {11: order.cl_ord_id}
        average = round(order.money / order.cum, 8) if order.cum else ZERO
        fields = {37: order.id, **ids, 17: f"E{next(self._numbers)}", 20: 0 if self._old else None}
        fields |= {150: kind, 39: order.status, **self.gateway.naming(order.symbol), 54: order.side}
        fields |= {38: plain(order.quantity), 40: "2" if order.price else "1", 44: order.price}
        fields |= {151: plain(order.leaves), 14: plain(order.cum), 6: plain(average)} | (more or {})
        if self.habits.fault:
            fields |= self.habits.fault(fields, order) or {}
        self.gateway.after(delay, lambda: self.gateway.sessions[order.owner].send("8", fields))
