// Each finding, on the engine's own API: node examples/engines/reproductions/nodejs_order_book.js
"use strict";

const { OrderBook } = require("nodejs-order-book");

function bookOfBids(...bids) {
  const book = new OrderBook();
  for (const [id, size, price] of bids) book.limit({ id, side: "buy", size, price });
  return book;
}

const bidsOf = (book) => book.snapshot().bids.flatMap((level) => level.orders.map((bid) => [bid.id, bid.size, bid.price]));

// Each gives what the rule expects, and what the engine does.
const findings = {
  // The bids, after one is entered and one is moved between ticks. A book cannot be told that its tick is 0.01.
  "no-tick"() {
    const book = bookOfBids(["A", 10, 98.005], ["B", 10, 98]);
    book.modify("B", { price: 98.255 });
    return [[["B", 10, 98]], bidsOf(book)];
  },

  "fractional-lots": () => [[], bidsOf(bookOfBids(["A", 1.5, 98]))],

  // The orders filled when an offer is one tick above a bid.
  "float-prices"() {
    const book = bookOfBids(["A", 10, 90071992.54740001]);
    return [[], book.limit({ id: "S", side: "sell", size: 10, price: 90071992.54740002 }).done.map(({ id }) => id)];
  },

  // What rests of an order for 2^53 + 1 lots.
  "float-sizes": () => ["9007199254740993", String(bidsOf(bookOfBids(["A", 9007199254740993, 98]))[0][1])],

  // The queue, after the first order is reduced.
  "reduction-loses-place"() {
    const book = bookOfBids(["A", 10, 98], ["B", 10, 98]);
    book.modify("A", { size: 9 });
    return [["A", "B"], bidsOf(book).map(([id]) => id)];
  },

  // The bids, after one that has a cancelled order's id.
  "finished-id"() {
    const book = bookOfBids(["A", 10, 98]);
    book.cancel("A");
    book.limit({ id: "A", side: "buy", size: 5, price: 98 });
    return [[], bidsOf(book)];
  },

  "positive-prices": () => [[["A", 10, -0.5]], bidsOf(bookOfBids(["A", 10, -0.5]))],
};

for (const [name, finding] of Object.entries(findings)) {
  const [expected, got] = finding().map((value) => JSON.stringify(value));
  console.log(`${name}: expected ${expected}; got ${got}`);
  if (expected === got) process.exitCode = 1;
}
