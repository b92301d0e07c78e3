// An adapter for nodejs-order-book, a price-time engine from npm.
//
//     matchproof run --engine "stdio:node examples/engines/nodejs_order_book_adapter.js"
//
// A book holds one instrument and takes floats. The engine reports orders, not trades: those that
// are done, and the one that is partly filled.
"use strict";

const { createInterface } = require("node:readline");
const { OrderBook } = require("nodejs-order-book");
const { version } = require("./node_modules/nodejs-order-book/package.json");

const CAPABILITIES = ["price-time", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"];
const TIMES_IN_FORCE = { day: "GTC", gtc: "GTC", ioc: "IOC", fok: "FOK" };
const PLAIN = new Intl.NumberFormat("en-US", { useGrouping: false, maximumSignificantDigits: 21 });

let books = new Map();

const text = (number) => PLAIN.format(number);
const optional = (field) => (field === undefined ? undefined : Number(field));
const refusal = (id, reason) => ({ events: [{ event: "rejected", id, reason }] });

// The book that holds an order. If none does, any book can refuse the request.
function bookOf(id) {
  const all = [...books.values()];
  return all.find((book) => book.order(id)) ?? all[0];
}

function report(book, id, taken, result) {
  if (result.err) return refusal(id, result.err.message);
  const fills = result.done.map((order) => [order, order.size]);
  if (result.partial) fills.push([result.partial, result.partialQuantityProcessed]);
  const events = [{ event: taken, id }];
  for (const [other, lots] of fills.filter(([order]) => order.id !== id)) {
    const [buy, sell] = other.side === "sell" ? [id, other.id] : [other.id, id];
    events.push({ event: "trade", buy, sell, price: text(other.price), quantity: text(lots) });
  }
  if (result.quantityLeft > 0 && !book.order(id)) {
    events.push({ event: "cancelled", id, quantity: text(result.quantityLeft) });
  }
  return { events };
}

const ops = {
  hello: () => ({ protocol: 1, name: "nodejs-order-book", version, capabilities: CAPABILITIES }),

  reset({ instruments }) {
    books = new Map(instruments.map(({ symbol }) => [symbol, new OrderBook()]));
    return { events: [] };
  },

  advance: () => ({ events: [] }),

  submit({ id, symbol, side, price, quantity, type, time_in_force: lifetime = "day" }) {
    const book = books.get(symbol);
    const order = { id, side, size: Number(quantity) };
    if (type !== "market") {
      const limit = { ...order, price: Number(price), timeInForce: TIMES_IN_FORCE[lifetime] };
      return report(book, id, "accepted", book.limit(limit));
    }
    if (lifetime === "fok") return { unsupported: "nodejs-order-book's fill-or-kill orders all have a limit" };
    return report(book, id, "accepted", book.market(order));
  },

  revise({ id, price, quantity }) {
    const book = bookOf(id);
    return report(book, id, "revised", book.modify(id, { price: optional(price), size: optional(quantity) }));
  },

  cancel({ id }) {
    const gone = bookOf(id).cancel(id)?.order;
    return gone ? { events: [{ event: "cancelled", id, quantity: text(gone.size) }] } : refusal(id, "no such order");
  },

  book({ symbol }) {
    const { bids, asks } = books.get(symbol).snapshot();
    const entry = ({ id, price, size }) => ({ id, price: text(price), quantity: text(size) });
    const entries = (levels) => levels.flatMap((level) => level.orders.map(entry));
    return { bids: entries(bids), offers: entries(asks) };
  },

  order({ id }) {
    const left = text(bookOf(id).order(id)?.size ?? 0);
    return { remaining: left, visible: left };
  },
};

createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  const reply = Object.hasOwn(ops, request.op) ? ops[request.op](request) : { error: `unknown op ${request.op}` };
  console.log(JSON.stringify(reply));
});
