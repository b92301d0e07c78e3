// A price-time engine with icebergs and the commonest order types, following docs/protocol.md and
// docs/order-types.md. It needs only Node.js.
//
//     matchproof run --engine "stdio:node examples/javascript/engine.js"
"use strict";

const { createInterface } = require("node:readline");

const CAPABILITIES = [
  ...["price-time", "iceberg", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"],
  ...["lot-size", "post-only", "stop-orders", "stop-limit", "gtd", "hidden-orders", "depth-feed"],
  ...["stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both", "stp-decrement"],
];
const OTHER_SIDE = { buy: "sell", sell: "buy" };

// A price or a quantity is a BigInt that counts units of the 80th decimal place, which holds any value of the
// protocol exactly.
const PLACES = 80;

class Refusal extends Error {}

function readDecimal(text) {
  const parts = /^(-?\d+)(?:\.(\d{1,80}))?$/.exec(text);
  if (!parts) throw new Refusal(`${text ?? "a missing value"} is not a plain decimal`);
  return BigInt(parts[1] + (parts[2] ?? "").padEnd(PLACES, "0"));
}

function writeDecimal(value) {
  const digits = String(value < 0n ? -value : value).padStart(PLACES + 1, "0");
  const fraction = digits.slice(-PLACES).replace(/0+$/, "");
  return (value < 0n ? "-" : "") + digits.slice(0, -PLACES) + (fraction && `.${fraction}`);
}

function readPrice(text, book) {
  const price = readDecimal(text);
  if (price % book.tick !== 0n) throw new Refusal(`${text} is between ticks`);
  return price;
}

function readQuantity(text, book) {
  const quantity = readDecimal(text);
  if (quantity <= 0n || quantity % book.lot !== 0n) throw new Refusal(`${text} is not a whole number of lots above zero`);
  return quantity;
}

function readVisible(text, total, order) {
  if (order.hidden) throw new Refusal("a hidden order has no visible size");
  const visible = readQuantity(text, order.book);
  if (visible > total) throw new Refusal("the visible size is above the total");
  return visible;
}

function readExpiry(text, now) {
  const expires = Date.parse(text);
  if (Number.isNaN(expires)) throw new Refusal("a good-till-date order needs a time to expire");
  if (expires <= now) throw new Refusal(`${text} has passed`);
  return expires;
}

function readOrder(request, book, now) {
  const { id, side, trader, type = "limit", time_in_force: lifetime = "day" } = request;
  const order = {
    id,
    book,
    side,
    trader,
    lifetime,
    price: type === "limit" || type === "stop-limit" ? readPrice(request.price, book) : null,
    left: readQuantity(request.quantity, book),
    shown: 0n,
    hidden: request.hidden === true,
    postOnly: request.post_only === true,
    selfTrade: request.self_trade,
  };
  if (order.postOnly && order.price === null) throw new Refusal("a post-only order needs a limit");
  if (type === "stop-market" || type === "stop-limit") order.stopPrice = readPrice(request.stop_price, book);
  if (lifetime === "gtd") order.expires = readExpiry(request.expires, now);
  if ("visible" in request) order.visible = readVisible(request.visible, order.left, order);
  return order;
}

const least = (a, b) => (a < b ? a : b);
const isBetter = (side, price, than) => (side === "buy" ? price > than : price < than);
const opposite = (order) => order.book[OTHER_SIDE[order.side]];
const reaches = (order, other) => order.price === null || !isBetter(order.side, other.price, order.price);
const crosses = (order) => opposite(order).length > 0 && reaches(order, opposite(order)[0]);
const isSelfTrade = (order, other) => Boolean(order.selfTrade && order.trader) && order.trader === other.trader;
const setsOff = (price, stop) => (stop.side === "buy" ? price >= stop.stopPrice : price <= stop.stopPrice);
const mayRest = (order) => order.price !== null && order.lifetime !== "ioc" && order.lifetime !== "fok";

// Best price first. At one price, orders that show come before hidden ones, and each kind goes by time.
function goesBefore(order, other) {
  if (order.price !== other.price) return isBetter(order.side, order.price, other.price);
  return other.hidden && !order.hidden;
}

// Whether other traders' orders fill this one before an own order can stop it.
function canFill(order) {
  const within = opposite(order).filter((other) => reaches(order, other));
  const own = order.selfTrade === "cancel-oldest" ? undefined : within.find((other) => isSelfTrade(order, other));
  let total = 0n;
  for (const other of within) {
    if (other === own) break;
    if (isSelfTrade(order, other)) continue;
    const refillsBehindOwn = own && !own.hidden && own.price === other.price;
    total += refillsBehindOwn ? other.shown : other.left;
  }
  return total >= order.left;
}

class Book {
  constructor({ symbol, tick, lot = "1" }) {
    this.symbol = symbol;
    this.tick = readDecimal(tick);
    this.lot = readDecimal(lot);
    this.buy = []; // Each side is one queue, in the order of goesBefore.
    this.sell = [];
    this.stops = []; // Those that wait, earliest first.
    this.totals = { buy: new Map(), sell: new Map() }; // What shows at each price.
  }
}

class Market {
  constructor(instruments, time) {
    this.books = new Map(instruments.map((instrument) => [instrument.symbol, new Book(instrument)]));
    this.now = Date.parse(time);
    this.live = new Map(); // Resting orders and waiting stops, by id.
    this.usedIds = new Set();
    // What the present request has caused so far.
    this.events = [];
    this.depth = new Map();
    this.stopsSetOff = [];
  }

  bookOf(symbol) {
    if (!this.books.has(symbol)) throw new Refusal(`no instrument is called ${symbol}`);
    return this.books.get(symbol);
  }

  liveOrder(id) {
    if (!this.live.has(id)) throw new Refusal(`${id} is not resting`);
    return this.live.get(id);
  }

  // Every change to what an order shows comes through here, so the depth feed misses none.
  show(order, shown) {
    if (shown === order.shown) return;
    const { book, side, price } = order;
    const total = (book.totals[side].get(price) ?? 0n) + shown - order.shown;
    order.shown = shown;
    if (total === 0n) book.totals[side].delete(price);
    else book.totals[side].set(price, total);
    const entry = { symbol: book.symbol, side, price: writeDecimal(price), quantity: writeDecimal(total) };
    this.depth.set(`${entry.symbol} ${side} ${entry.price}`, entry);
  }

  // Join the back of the queue, and show a new part.
  rest(order) {
    const queue = order.book[order.side];
    queue.splice(queue.findLastIndex((other) => !goesBefore(order, other)) + 1, 0, order);
    this.live.set(order.id, order);
    if (!order.hidden) this.show(order, least(order.visible ?? order.left, order.left));
  }

  remove(order) {
    if (!this.live.delete(order.id)) return; // An arriving order is in no queue.
    const queue = "stopPrice" in order ? order.book.stops : order.book[order.side];
    queue.splice(queue.indexOf(order), 1);
    this.show(order, 0n);
  }

  end(order, event = "cancelled") {
    this.events.push({ event, id: order.id, quantity: writeDecimal(order.left) });
    this.remove(order);
    order.left = 0n;
  }

  reduce(order, quantity) {
    if (quantity === order.left) return this.end(order);
    this.events.push({ event: "reduced", id: order.id, quantity: writeDecimal(quantity) });
    order.left -= quantity;
    this.show(order, least(order.shown, order.left));
  }

  preventSelfTrade(order, own) {
    if (order.selfTrade === "decrement") {
      const quantity = least(order.left, own.left);
      this.reduce(own, quantity);
      this.reduce(order, quantity);
      return;
    }
    if (order.selfTrade !== "cancel-newest") this.end(own);
    if (order.selfTrade !== "cancel-oldest") this.end(order);
  }

  trade(order, other) {
    const quantity = least(order.left, other.hidden ? other.left : other.shown);
    const parties = { [order.side]: order.id, [other.side]: other.id };
    this.events.push({ event: "trade", ...parties, price: writeDecimal(other.price), quantity: writeDecimal(quantity) });
    order.left -= quantity;
    other.left -= quantity;
    if (!other.hidden) this.show(other, other.shown - quantity);

    const needsRefill = !other.hidden && other.shown === 0n && other.left > 0n;
    if (other.left === 0n || needsRefill) this.remove(other);
    if (needsRefill) this.rest(other);

    for (const stop of order.book.stops.filter((each) => setsOff(other.price, each))) {
      this.remove(stop);
      delete stop.stopPrice; // From here on it is an ordinary order.
      this.stopsSetOff.push(stop);
    }
  }

  arrive(order) {
    if (order.postOnly && crosses(order)) return this.end(order);
    if (order.lifetime === "fok" && !canFill(order)) return this.end(order);
    while (order.left > 0n && crosses(order)) {
      const other = opposite(order)[0];
      if (isSelfTrade(order, other)) this.preventSelfTrade(order, other);
      else this.trade(order, other);
    }
    if (order.left === 0n) return;
    if (mayRest(order)) this.rest(order);
    else this.end(order);
  }

  // Let in the stops that the request set off, and those that they set off in turn. Then report all that happened.
  finish() {
    while (this.stopsSetOff.length > 0) this.arrive(this.stopsSetOff.shift());
    const reply = { events: this.events, depth: [...this.depth.values()] };
    this.events = [];
    this.depth.clear();
    return reply;
  }

  submit(request) {
    if (this.usedIds.has(request.id)) throw new Refusal(`the id ${request.id} has been used`);
    const order = readOrder(request, this.bookOf(request.symbol), this.now);
    this.usedIds.add(order.id);
    this.events.push({ event: "accepted", id: order.id });
    if ("stopPrice" in order) {
      order.book.stops.push(order);
      this.live.set(order.id, order);
    } else {
      this.arrive(order);
    }
    return this.finish();
  }

  cancel({ id }) {
    this.end(this.liveOrder(id));
    return this.finish();
  }

  revise(request) {
    const order = this.liveOrder(request.id);
    if ("stopPrice" in order) throw new Refusal("a waiting stop cannot be revised");
    const price = "price" in request ? readPrice(request.price, order.book) : order.price;
    const left = "quantity" in request ? readQuantity(request.quantity, order.book) : order.left;
    const visible = "visible" in request ? readVisible(request.visible, left, order) : order.visible;
    if (order.postOnly && crosses({ ...order, price })) throw new Refusal("a post-only order may not take");
    this.events.push({ event: "revised", id: order.id });

    const grows = visible === undefined && left > order.left; // An iceberg grows only in its reserve.
    if (price === order.price && !grows) {
      Object.assign(order, { left, visible });
      this.show(order, least(order.shown, least(left, visible ?? left)));
    } else {
      this.remove(order);
      Object.assign(order, { price, left, visible });
      this.arrive(order);
    }
    return this.finish();
  }

  advance({ time }) {
    this.now = Date.parse(time);
    for (const order of this.live.values()) {
      if (order.lifetime === "gtd" && order.expires <= this.now) this.end(order, "expired");
    }
    return this.finish();
  }

  book({ symbol }) {
    const { buy, sell } = this.bookOf(symbol);
    const entry = ({ id, price, shown }) => ({ id, price: writeDecimal(price), quantity: writeDecimal(shown) });
    const entries = (queue) => queue.filter((order) => !order.hidden).map(entry);
    return { bids: entries(buy), offers: entries(sell) };
  }

  order({ id }) {
    const { left = 0n, shown = 0n } = this.live.get(id) ?? {};
    return { remaining: writeDecimal(left), visible: writeDecimal(shown) };
  }
}

let market = new Market([]);

function answer(request) {
  switch (request.op) {
    case "hello":
      return { protocol: 1, name: "JavaScript example", version: "1", capabilities: CAPABILITIES };
    case "reset":
      market = new Market(request.instruments, request.time);
      return { events: [] };
    case "submit":
    case "cancel":
    case "revise":
    case "advance":
    case "book":
    case "order":
      return market[request.op](request);
    default:
      return { error: `unknown op ${request.op}` };
  }
}

function handle(request) {
  try {
    return answer(request);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const reason = error.message;
    return "id" in request ? { events: [{ event: "rejected", id: request.id, reason }] } : { error: reason };
  }
}

createInterface({ input: process.stdin }).on("line", (line) => console.log(JSON.stringify(handle(JSON.parse(line)))));
