// An adapter for nodejs-order-book, a price-time engine from npm.
//
//     matchproof run --engine "stdio:node examples/engines/nodejs_order_book_adapter.js"
//
// A book holds one instrument and takes floats. The engine reports orders, not trades: those that
// are done, and the one that is partly filled. Its reply runs together the fills of an order and of the
// stops that it set off, so the adapter listens to the engine's matching to learn whose each is.
"use strict";

const { createInterface } = require("node:readline");
const { OrderBook } = require("nodejs-order-book");
const { version } = require("./node_modules/nodejs-order-book/package.json");

const CAPABILITIES = [
  ...["price-time", "revise", "market-orders", "gtc", "ioc", "fok", "order-status", "lot-size", "recovery"],
  ...["post-only", "stop-orders", "stop-limit", "stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both"],
  "binance", // Its manual says that its self-trade prevention is inspired by Binance's.
];
const METHODS = { limit: "limit", market: "market", "stop-limit": "stopLimit", "stop-market": "stopMarket" };
const STP_MODES = { "cancel-newest": "EXPIRE_TAKER", "cancel-oldest": "EXPIRE_MAKER", "cancel-both": "EXPIRE_BOTH" };
const TIMES_IN_FORCE = { day: "GTC", gtc: "GTC", ioc: "IOC", fok: "FOK" };
const PLAIN = new Intl.NumberFormat("en-US", { useGrouping: false, maximumSignificantDigits: 21 });

let books = new Map();
let arrivals = []; // The orders that went to be matched in this request, each with its result at each price.

const text = (number) => PLAIN.format(number);
const optional = (field) => (field === undefined ? undefined : Number(field));
const cancellation = (id, lots) => ({ event: "cancelled", id, quantity: text(lots) });
const refusal = (id, reason) => ({ events: [{ event: "rejected", id, reason }] });

// The book that holds an order. If none does, any book can refuse the request.
function bookOf(id) {
  const all = [...books.values()];
  return all.find((book) => book.order(id)) ?? all[0];
}

// A book whose calls are noted in `arrivals`. No argument or result is changed.
function overheardBook(options) {
  const book = new OrderBook(options);
  for (const name of ["_limit", "_market"]) {
    const enter = book[name];
    book[name] = (order, response) => {
      arrivals.push({ id: order.id, size: order.size, results: [] });
      return enter(order, response);
    };
  }
  const matchAtOnePrice = book.processQueue;
  book.processQueue = (...terms) => {
    const result = matchAtOnePrice(...terms);
    arrivals.at(-1).results.push(result);
    return result;
  };
  return book;
}

function trade(id, other, lots) {
  const [buy, sell] = other.side === "sell" ? [id, other.id] : [other.id, id];
  return { event: "trade", buy, sell, price: text(other.price), quantity: text(lots) };
}

function eventsOf(book, { id, size, results }) {
  const events = results.flatMap(({ done, partial, partialQuantityProcessed, stpExpired = [] }) => [
    ...done.map((other) => trade(id, other, other.size)),
    ...(partial ? [trade(id, partial, partialQuantityProcessed)] : []),
    ...stpExpired.map((own) => cancellation(own.id, own.size)),
  ]);
  const left = results.at(-1)?.quantityLeft ?? size;
  return left > 0 && !book.order(id) ? [...events, cancellation(id, left)] : events;
}

// The engine also gives an error for an order that it ends part of the way through. That is no refusal.
function report(book, id, taken, { err }) {
  if (err && arrivals.every(({ results }) => results.length === 0)) return refusal(id, err.message);
  return { events: [{ event: taken, id }, ...arrivals.flatMap((arrival) => eventsOf(book, arrival))] };
}

const ops = {
  hello: () => ({ protocol: 1, name: "nodejs-order-book", version, capabilities: CAPABILITIES }),

  reset({ instruments }) {
    books = new Map(instruments.map(({ symbol }) => [symbol, overheardBook()]));
    return { events: [] };
  },

  advance: () => ({ events: [] }),

  restart() {
    for (const [symbol, book] of books) {
      const saved = JSON.stringify(book.snapshot());
      books.set(symbol, overheardBook({ snapshot: JSON.parse(saved) }));
    }
    return { events: [] };
  },

  submit({ id, symbol, side, type = "limit", time_in_force: lifetime = "day", ...terms }) {
    if (type.endsWith("market") && (lifetime === "fok" || terms.post_only)) {
      return { unsupported: "nodejs-order-book's fill-or-kill and post-only orders all have a limit" };
    }
    if (type === "stop-limit" && terms.post_only) return { unsupported: "nodejs-order-book has no post-only stops" };
    const book = books.get(symbol);
    const result = book[METHODS[type]]({
      id,
      side,
      size: Number(terms.quantity),
      price: optional(terms.price),
      stopPrice: optional(terms.stop_price),
      timeInForce: TIMES_IN_FORCE[lifetime],
      postOnly: terms.post_only,
      accountId: terms.trader,
      stpMode: STP_MODES[terms.self_trade],
    });
    return report(book, id, "accepted", result);
  },

  revise({ id, price, quantity }) {
    const book = bookOf(id);
    const before = book.order(id);
    arrivals.push({ id, size: optional(quantity) ?? before?.size, results: [] });
    const result = book.modify(id, { price: optional(price), size: optional(quantity) });
    if (result.err && before && !book.order(id) && arrivals.length === 1) return { events: [cancellation(id, before.size)] };
    return report(book, id, "revised", result);
  },

  cancel({ id }) {
    const gone = bookOf(id).cancel(id)?.order;
    return gone ? { events: [cancellation(id, gone.size)] } : refusal(id, "no such order");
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
  arrivals = [];
  const reply = Object.hasOwn(ops, request.op) ? ops[request.op](request) : { error: `unknown op ${request.op}` };
  console.log(JSON.stringify(reply));
});
