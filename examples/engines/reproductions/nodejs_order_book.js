// Each finding, on the engine's own API: node examples/engines/reproductions/nodejs_order_book.js
// Each gives what the rule expects, and what the engine does.
"use strict";

const { OrderBook } = require("nodejs-order-book");

function bookOfBids(...bids) {
  const book = new OrderBook();
  for (const [id, size, price] of bids) book.limit({ id, side: "buy", size, price });
  return book;
}

const bidsOf = (book) => book.snapshot().bids.flatMap((level) => level.orders.map((each) => [each.id, each.size, each.price]));

const offer = (book, id, size, price, terms) => book.limit({ id, side: "sell", size, price, ...terms });
const bid = (book, id, size, price, terms) => book.limit({ id, side: "buy", size, price, ...terms });
const offersOf = (book) => book.snapshot().asks.flatMap((level) => level.orders.map((each) => [each.id, each.size, each.price]));
const own = (stpMode) => ({ accountId: "X", stpMode });

// An empty book whose last trade was at 100.
function bookAfterATrade() {
  const book = bookOfBids(["first", 1, 100]);
  offer(book, "second", 1, 100);
  return book;
}

// Offers of 5 at 100 from another account and then from X, and 5 more at 101.
function bookWithAnOwnOffer() {
  const book = new OrderBook();
  offer(book, "B", 5, 100);
  offer(book, "A", 5, 100, own());
  offer(book, "C", 5, 101);
  return book;
}

// The bids, after one is entered and one is moved between ticks. A book cannot be told that its tick is 0.01.
function noTick() {
  const book = bookOfBids(["A", 10, 98.005], ["B", 10, 98]);
  book.modify("B", { price: 98.255 });
  return [[["B", 10, 98]], bidsOf(book)];
}

function fractionalLots() {
  return [[], bidsOf(bookOfBids(["A", 1.5, 98]))];
}

// The orders filled when an offer is one tick above a bid.
function floatPrices() {
  const book = bookOfBids(["A", 10, 90071992.54740001]);
  return [[], book.limit({ id: "S", side: "sell", size: 10, price: 90071992.54740002 }).done.map(({ id }) => id)];
}

// Whether bids for 0.1 and 0.7 fill a fill-or-kill offer of 0.8, and what rests of an order for 2^53 + 1 lots.
function floatSizes() {
  const { err } = offer(bookOfBids(["A", 0.1, 98], ["B", 0.7, 98]), "S", 0.8, 98, { timeInForce: "FOK" });
  const [[, size]] = bidsOf(bookOfBids(["A", 9007199254740993, 98]));
  return [[true, "9007199254740993"], [err === null, String(size)]];
}

// The queue, after the first order is reduced.
function reductionLosesPlace() {
  const book = bookOfBids(["A", 10, 98], ["B", 10, 98]);
  book.modify("A", { size: 9 });
  return [["A", "B"], bidsOf(book).map(([id]) => id)];
}

// The bids, after one that has a cancelled order's id.
function finishedId() {
  const book = bookOfBids(["A", 10, 98]);
  book.cancel("A");
  book.limit({ id: "A", side: "buy", size: 5, price: 98 });
  return [[], bidsOf(book)];
}

function positivePrices() {
  return [[["A", 10, -0.5]], bidsOf(bookOfBids(["A", 10, -0.5]))];
}

// The offers, after a post-only bid is partly filled and then moved up to them.
function postOnlyLostOnFill() {
  const book = new OrderBook();
  offer(book, "A", 9, 101);
  bid(book, "P", 7, 100, { postOnly: true });
  offer(book, "S", 2, 100);
  book.modify("P", { price: 101 });
  return [[["A", 9, 101]], offersOf(book)];
}

// Whether a post-only bid is moved up to an offer with an error, and the bids afterwards.
function postOnlyRevisionEnds() {
  const book = new OrderBook();
  offer(book, "A", 9, 101);
  bid(book, "P", 5, 100, { postOnly: true });
  const { err } = book.modify("P", { price: 101 });
  return [[true, [["P", 5, 100]]], [err !== null, bidsOf(book)]];
}

// The orders filled when a bid is moved up to its own account's offer.
function revisionDropsMode() {
  const book = new OrderBook();
  offer(book, "A", 5, 101, own());
  bid(book, "N", 5, 100, own("EXPIRE_TAKER"));
  return [[], book.modify("N", { price: 101 }).done.map(({ id }) => id)];
}

// The orders filled when a bid meets its own account's offer, which has been revised.
function revisionDropsAccount() {
  const book = new OrderBook();
  offer(book, "A", 5, 100, own());
  book.modify("A", { size: 4 });
  return [[], bid(book, "N", 4, 100, own("EXPIRE_TAKER")).done.map(({ id }) => id)];
}

// The orders filled by a fill-or-kill bid for 11, where others offer 10, and the bids afterwards.
function fillOrKillCountsOwn() {
  const book = bookWithAnOwnOffer();
  const { done } = bid(book, "N", 11, 101, { ...own("EXPIRE_MAKER"), timeInForce: "FOK" });
  return [[[], []], [done.map(({ id }) => id), bidsOf(book)]];
}

// The lots filled and the lots left of a bid for 6 that ends at an own order.
function expiredTakerOverstated() {
  const { done, quantityLeft } = bid(bookWithAnOwnOffer(), "N", 6, 100, own("EXPIRE_TAKER"));
  return [[5, 1], [done[0].size, quantityLeft]];
}

// Whether a sell stop is taken by a book that has not traded.
function noSellStopBeforeATrade() {
  return [true, bookOfBids(["A", 10, 100]).stopMarket({ id: "M", side: "sell", size: 5, stopPrice: 99 }).err === null];
}

// Whether a buy stop below the last trade is taken.
function passedStopRefused() {
  return [true, bookAfterATrade().stopMarket({ side: "buy", size: 5, stopPrice: 99 }).err === null];
}

// The bids, after one that has a waiting stop's id.
function stopIdReused() {
  const book = bookAfterATrade();
  book.stopLimit({ id: "M", side: "buy", size: 5, price: 102, stopPrice: 101 });
  bid(book, "M", 2, 99);
  return [[], bidsOf(book)];
}

// The offers, after a buy stop is cancelled and a trade of 1 passes its price.
function stopCannotBeCancelled() {
  const book = bookAfterATrade();
  offer(book, "A", 9, 102);
  book.stopLimit({ id: "M", side: "buy", size: 5, price: 102, stopPrice: 101 });
  book.cancel("M");
  bid(book, "T", 1, 102);
  return [[["A", 8, 102]], offersOf(book)];
}

// The offers, after a sale to a resting bid passes a buy stop's price, and then a purchase does.
function stopMissed() {
  const book = bookAfterATrade();
  offer(book, "A", 9, 103);
  book.stopMarket({ id: "M", side: "buy", size: 5, stopPrice: 101 });
  bid(book, "B", 1, 102);
  offer(book, "S", 1, 102);
  bid(book, "T", 1, 103);
  return [[["A", 3, 103]], offersOf(book)];
}

// The bids, after one for 3 trades 1 and sets off a stop with the same limit.
function stopBeforeRemainder() {
  const book = bookAfterATrade();
  offer(book, "A", 1, 102);
  book.stopLimit({ id: "M", side: "buy", size: 5, price: 102, stopPrice: 101 });
  bid(book, "T", 3, 102);
  return [["T", "M"], bidsOf(book).map(([id]) => id)];
}

// The lots that a reply says were taken from an offer, by a purchase of 1 and the stop for 5 that it sets off.
function stopOverwritesFill() {
  const book = bookAfterATrade();
  offer(book, "A", 9, 102);
  book.stopMarket({ id: "M", side: "buy", size: 5, stopPrice: 101 });
  const { done, partialQuantityProcessed } = book.market({ side: "buy", size: 1 });
  return [9 - book.order("A").size, done.reduce((lots, { size }) => lots + size, partialQuantityProcessed)];
}

// The offers, after a trade of 1 sets off a fill-or-kill stop that is too large, and then a stop for 5.
function killedStopDropsOthers() {
  const book = bookAfterATrade();
  offer(book, "A", 9, 102);
  book.stopLimit({ id: "K", side: "buy", size: 50, price: 102, stopPrice: 101, timeInForce: "FOK" });
  book.stopMarket({ id: "M", side: "buy", size: 5, stopPrice: 101 });
  bid(book, "T", 1, 102);
  return [[["A", 3, 102]], offersOf(book)];
}

// The offers, after a purchase of 2 passes a stop's price with 1 lot and then ends at an own order.
function expiredTakerSkipsStops() {
  const book = bookAfterATrade();
  offer(book, "B", 1, 102);
  offer(book, "A", 9, 102, own());
  book.stopMarket({ id: "M", side: "buy", size: 5, stopPrice: 101 });
  bid(book, "T", 2, 102, own("EXPIRE_TAKER"));
  return [[["A", 4, 102]], offersOf(book)];
}

// The offers, after a post-only bid is saved, restored and then moved up to them.
function snapshotDropsPostOnly() {
  const saved = new OrderBook();
  offer(saved, "A", 9, 101);
  bid(saved, "P", 5, 100, { postOnly: true });
  const book = new OrderBook({ snapshot: saved.snapshot() });
  book.modify("P", { price: 101 });
  return [[["A", 9, 101]], offersOf(book)];
}

// The bids, after a sell stop for 5 at 99 is saved and restored, and 1 lot trades at 100.
function snapshotDropsLastPrice() {
  const saved = bookAfterATrade();
  bid(saved, "A", 9, 100);
  saved.stopMarket({ id: "M", side: "sell", size: 5, stopPrice: 99 });
  const book = new OrderBook({ snapshot: saved.snapshot() });
  offer(book, "S", 1, 100);
  return [[["A", 8, 100]], bidsOf(book)];
}

// The bids in a second instrument's book, after one that has the id of an order in the first.
function idsForEachBook() {
  const [, second] = [bookOfBids(["A", 10, 98]), bookOfBids(["A", 5, 98])];
  return [[], bidsOf(second)];
}

const findings = [
  noTick,
  fractionalLots,
  floatPrices,
  floatSizes,
  reductionLosesPlace,
  finishedId,
  positivePrices,
  postOnlyLostOnFill,
  postOnlyRevisionEnds,
  revisionDropsMode,
  revisionDropsAccount,
  fillOrKillCountsOwn,
  expiredTakerOverstated,
  noSellStopBeforeATrade,
  passedStopRefused,
  stopIdReused,
  stopCannotBeCancelled,
  stopMissed,
  stopBeforeRemainder,
  stopOverwritesFill,
  killedStopDropsOthers,
  expiredTakerSkipsStops,
  snapshotDropsPostOnly,
  snapshotDropsLastPrice,
  idsForEachBook,
];

for (const finding of findings) {
  const name = finding.name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  const [expected, got] = finding().map((value) => JSON.stringify(value));
  console.log(`${name}: expected ${expected}; got ${got}`);
  if (expected === got) process.exitCode = 1;
}
