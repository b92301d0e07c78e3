// A price-time engine with icebergs, following docs/protocol.md. It needs only Node.js.
//
//     matchproof run --engine "stdio:node examples/javascript/engine.js"
"use strict";

const { createInterface } = require("node:readline");

const CAPABILITIES = ["price-time", "iceberg", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"];
const OTHER_SIDE = { buy: "sell", sell: "buy" };

// A price is a BigInt that counts units of the 80th decimal place, which holds any value of the protocol exactly.
const PLACES = 80;
const ONE = 10n ** BigInt(PLACES);

class Refusal extends Error {}

function readDecimal(text) {
  const parts = /^(-?\d+)(?:\.(\d{1,80}))?$/.exec(text);
  if (!parts) throw new Refusal(`${text} is not a plain decimal`);
  return BigInt(parts[1] + (parts[2] ?? "").padEnd(PLACES, "0"));
}

function showPrice(price) {
  const digits = String(price < 0n ? -price : price).padStart(PLACES + 1, "0");
  const fraction = digits.slice(-PLACES).replace(/0+$/, "");
  return (price < 0n ? "-" : "") + digits.slice(0, -PLACES) + (fraction && `.${fraction}`);
}

function readPrice(text, book) {
  const price = readDecimal(text);
  if (price % book.tick !== 0n) throw new Refusal(`${text} is between ticks`);
  return price;
}

function readLots(text) {
  const lots = readDecimal(text);
  if (lots <= 0n || lots % ONE !== 0n) throw new Refusal(`${text} is not a whole number of lots above zero`);
  return lots / ONE;
}

function readVisible(text, total) {
  const visible = readLots(text);
  if (visible > total) throw new Refusal("the visible size is above the total");
  return visible;
}

const least = (a, b) => (a < b ? a : b);
const isBetter = (side, price, than) => (side === "buy" ? price > than : price < than);
const reaches = (order, other) => order.price === null || !isBetter(order.side, other.price, order.price);

class Market {
  constructor(instruments) {
    // A side is one list: best price first, then by time.
    this.books = new Map(instruments.map(({ symbol, tick }) => [symbol, { tick: readDecimal(tick), buy: [], sell: [] }]));
    this.resting = new Map();
    this.usedIds = new Set();
  }

  bookOf(symbol) {
    if (!this.books.has(symbol)) throw new Refusal(`no instrument is called ${symbol}`);
    return this.books.get(symbol);
  }

  restingOrder(id) {
    if (!this.resting.has(id)) throw new Refusal(`${id} is not resting`);
    return this.resting.get(id);
  }

  // Show a new part of the order, behind all others at its price.
  rest(order) {
    const queue = order.book[order.side];
    order.shown = least(order.visible ?? order.left, order.left);
    queue.splice(queue.findLastIndex((each) => !isBetter(order.side, order.price, each.price)) + 1, 0, order);
    this.resting.set(order.id, order);
  }

  remove(order) {
    const queue = order.book[order.side];
    queue.splice(queue.indexOf(order), 1);
    this.resting.delete(order.id);
  }

  match(order) {
    const others = order.book[OTHER_SIDE[order.side]];
    const trades = [];
    while (order.left > 0n && others.length > 0 && reaches(order, others[0])) {
      const other = others[0];
      const lots = least(order.left, other.shown);
      const parties = { [order.side]: order.id, [other.side]: other.id };
      trades.push({ event: "trade", ...parties, price: showPrice(other.price), quantity: String(lots) });
      order.left -= lots;
      other.left -= lots;
      other.shown -= lots;
      if (other.shown === 0n) {
        this.remove(other);
        if (other.left > 0n) this.rest(other);
      }
    }
    return trades;
  }

  canFill(order) {
    const within = order.book[OTHER_SIDE[order.side]].filter((other) => reaches(order, other));
    return within.reduce((total, other) => total + other.left, 0n) >= order.left;
  }

  submit({ id, symbol, side, price, quantity, visible, type = "limit", time_in_force: lifetime = "day" }) {
    if (this.usedIds.has(id)) throw new Refusal(`the id ${id} has been used`);
    const book = this.bookOf(symbol);
    const order = { id, book, side, price: type === "market" ? null : readPrice(price, book), left: readLots(quantity) };
    if (visible !== undefined) order.visible = readVisible(visible, order.left);
    this.usedIds.add(id);

    const trades = lifetime === "fok" && !this.canFill(order) ? [] : this.match(order);
    const events = [{ event: "accepted", id }, ...trades];
    if (order.left === 0n) return { events };
    if (type === "limit" && (lifetime === "day" || lifetime === "gtc")) this.rest(order);
    else events.push({ event: "cancelled", id, quantity: String(order.left) });
    return { events };
  }

  cancel({ id }) {
    const order = this.restingOrder(id);
    this.remove(order);
    return { events: [{ event: "cancelled", id, quantity: String(order.left) }] };
  }

  revise(request) {
    const order = this.restingOrder(request.id);
    const price = "price" in request ? readPrice(request.price, order.book) : order.price;
    const left = "quantity" in request ? readLots(request.quantity) : order.left;
    const visible = "visible" in request ? readVisible(request.visible, left) : order.visible;
    const revised = { event: "revised", id: order.id };

    const showsMore = visible === undefined && left > order.left;
    if (price === order.price && !showsMore) {
      const shown = least(order.shown, least(left, visible ?? left));
      Object.assign(order, { left, visible, shown });
      return { events: [revised] };
    }
    this.remove(order);
    Object.assign(order, { price, left, visible });
    const trades = this.match(order);
    if (order.left > 0n) this.rest(order);
    return { events: [revised, ...trades] };
  }

  book({ symbol }) {
    const { buy, sell } = this.bookOf(symbol);
    const entry = ({ id, price, shown }) => ({ id, price: showPrice(price), quantity: String(shown) });
    return { bids: buy.map(entry), offers: sell.map(entry) };
  }

  order({ id }) {
    const { left = 0n, shown = 0n } = this.resting.get(id) ?? {};
    return { remaining: String(left), visible: String(shown) };
  }
}

let market = new Market([]);

function answer(request) {
  switch (request.op) {
    case "hello":
      return { protocol: 1, name: "JavaScript example", version: "1", capabilities: CAPABILITIES };
    case "reset":
      market = new Market(request.instruments);
      return { events: [] };
    case "advance":
      return { events: [] };
    case "submit":
    case "cancel":
    case "revise":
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
