// A price-time engine, following docs/protocol.md. It needs nlohmann/json (nlohmann-json3-dev in Debian).
//
//     g++ -std=c++17 -o /tmp/engine examples/cpp/engine.cpp
//     matchproof run --engine stdio:/tmp/engine

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>

using nlohmann::json;

// A price counts billionths, so it is exact for nine digits on each side of the point.
using Price = std::int64_t;
using Lots = std::int64_t;
constexpr std::size_t PLACES = 9;
constexpr Price ONE = 1'000'000'000;

struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

Price read_decimal(const std::string& text) {
  const bool negative = text.rfind('-', 0) == 0;
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string whole = text.substr(negative, point - negative);
  std::string fraction = text.substr(std::min(point + 1, text.size()));
  fraction.erase(fraction.find_last_not_of('0') + 1);
  if (whole.empty() || (whole + fraction).find_first_not_of("0123456789") != std::string::npos)
    throw Refusal(text + " is not a plain decimal");
  if (whole.size() > PLACES || fraction.size() > PLACES) throw Refusal(text + " has too many digits");
  fraction.resize(PLACES, '0');
  return (negative ? -1 : 1) * std::stoll(whole + fraction);
}

std::string show_price(Price price) {
  const Price size = std::abs(price);
  return (price < 0 ? "-" : "") + std::to_string(size / ONE) + "." + std::to_string(ONE + size % ONE).substr(1);
}

Lots read_lots(const std::string& text) {
  const auto value = read_decimal(text);
  if (value <= 0 || value % ONE != 0) throw Refusal(text + " is not a whole number of lots above zero");
  return value / ONE;
}

struct Order {
  std::string id;
  bool buys;
  std::optional<Price> limit;  // a market order has none
  Lots left;

  bool reaches(const Order& other) const {
    return !limit || (buys ? *limit >= *other.limit : *limit <= *other.limit);
  }
  json cancelled() const { return {{"event", "cancelled"}, {"id", id}, {"quantity", std::to_string(left)}}; }
};

// Orders rank by price, negated for bids so that the best comes first, and then by arrival.
using Rank = std::pair<Price, std::uint64_t>;
using Side = std::map<Rank, Order>;

struct Book {
  Price tick;
  Side bids, offers;

  Side& side(bool buys) { return buys ? bids : offers; }

  Price read_price(const std::string& text) const {
    const Price price = read_decimal(text);
    if (price % tick != 0) throw Refusal(text + " is between ticks");
    return price;
  }

  bool can_fill(const Order& order) {
    Lots within = 0;
    for (const auto& [rank, other] : side(!order.buys))
      if (order.reaches(other)) within += other.left;
    return within >= order.left;
  }
};

class Market {
 public:
  json reset(const json& request) {
    *this = Market();
    for (const json& instrument : request.at("instruments")) {
      const Price tick = read_decimal(instrument.at("tick"));
      if (tick <= 0) throw Refusal("a tick must be above zero");
      books_[instrument.at("symbol")].tick = tick;
    }
    return {{"events", json::array()}};
  }

  json submit(const json& request) {
    Book& book = book_of(request);
    Order order{request.at("id"), request.at("side") == "buy", std::nullopt, read_lots(request.at("quantity"))};
    if (request.value("type", "limit") != "market") order.limit = book.read_price(request.at("price"));
    if (!used_ids_.insert(order.id).second) throw Refusal("the id " + order.id + " has been used");

    const std::string lifetime = request.value("time_in_force", "day");
    json events = json::array({{{"event", "accepted"}, {"id", order.id}}});
    if (lifetime != "fok" || book.can_fill(order)) match(book, order, events);
    if (order.left > 0) {
      if (order.limit && (lifetime == "day" || lifetime == "gtc")) rest(book, order);
      else events.push_back(order.cancelled());
    }
    return {{"events", events}};
  }

  json cancel(const json& request) { return {{"events", json::array({remove(place_of(request)).cancelled()})}}; }

  json revise(const json& request) {
    const Place place = place_of(request);
    Order& old = place.at->second;
    Order order = old;
    if (request.contains("price")) order.limit = place.book->read_price(request.at("price"));
    if (request.contains("quantity")) order.left = read_lots(request.at("quantity"));

    json events = json::array({{{"event", "revised"}, {"id", order.id}}});
    if (order.limit == old.limit && order.left <= old.left) {
      old.left = order.left;
    } else {
      remove(place);
      match(*place.book, order, events);
      if (order.left > 0) rest(*place.book, order);
    }
    return {{"events", events}};
  }

  json public_book(const json& request) {
    const Book& book = book_of(request);
    return {{"bids", entries(book.bids)}, {"offers", entries(book.offers)}};
  }

  json status(const json& request) const {
    const auto found = resting_.find(request.at("id").get<std::string>());
    const std::string left = std::to_string(found == resting_.end() ? 0 : found->second.at->second.left);
    return {{"remaining", left}, {"visible", left}};
  }

 private:
  struct Place {
    Book* book;
    Side::iterator at;
  };

  std::map<std::string, Book> books_;
  std::map<std::string, Place> resting_;
  std::set<std::string> used_ids_;
  std::uint64_t arrivals_ = 0;

  Book& book_of(const json& request) {
    const auto found = books_.find(request.at("symbol").get<std::string>());
    if (found == books_.end()) throw Refusal("no such instrument");
    return found->second;
  }

  Place place_of(const json& request) const {
    const auto found = resting_.find(request.at("id").get<std::string>());
    if (found == resting_.end()) throw Refusal("the order is not resting");
    return found->second;
  }

  void rest(Book& book, const Order& order) {
    const Rank rank{order.buys ? -*order.limit : *order.limit, ++arrivals_};
    resting_[order.id] = {&book, book.side(order.buys).emplace(rank, order).first};
  }

  Order remove(Place place) {
    const Order order = place.at->second;
    place.book->side(order.buys).erase(place.at);
    resting_.erase(order.id);
    return order;
  }

  void match(Book& book, Order& order, json& events) {
    Side& others = book.side(!order.buys);
    while (order.left > 0 && !others.empty() && order.reaches(others.begin()->second)) {
      Order& other = others.begin()->second;
      const Lots lots = std::min(order.left, other.left);
      events.push_back({{"event", "trade"},
                        {"buy", order.buys ? order.id : other.id},
                        {"sell", order.buys ? other.id : order.id},
                        {"price", show_price(*other.limit)},
                        {"quantity", std::to_string(lots)}});
      order.left -= lots;
      other.left -= lots;
      if (other.left == 0) remove({&book, others.begin()});
    }
  }

  static json entries(const Side& side) {
    json list = json::array();
    for (const auto& [rank, order] : side)
      list.push_back({{"id", order.id}, {"price", show_price(*order.limit)}, {"quantity", std::to_string(order.left)}});
    return list;
  }
};

json answer(Market& market, const json& request) {
  const std::string op = request.at("op");
  if (op == "hello") {
    const json capabilities = {"price-time", "revise", "market-orders", "gtc", "ioc", "fok", "order-status"};
    return {{"protocol", 1}, {"name", "C++ example"}, {"version", "1"}, {"capabilities", capabilities}};
  }
  if (op == "reset") return market.reset(request);
  if (op == "submit") return market.submit(request);
  if (op == "cancel") return market.cancel(request);
  if (op == "revise") return market.revise(request);
  if (op == "book") return market.public_book(request);
  if (op == "order") return market.status(request);
  if (op == "advance") return {{"events", json::array()}};
  return {{"error", "unknown op " + op}};
}

json handle(Market& market, const json& request) {
  try {
    return answer(market, request);
  } catch (const Refusal& refusal) {
    if (!request.contains("id")) return {{"error", refusal.what()}};
    const json rejected = {{"event", "rejected"}, {"id", request.at("id")}, {"reason", refusal.what()}};
    return {{"events", json::array({rejected})}};
  }
}

int main() {
  std::ios::sync_with_stdio(false);
  Market market;
  for (std::string line; std::getline(std::cin, line);) {
    try {
      std::cout << handle(market, json::parse(line)) << std::endl;
    } catch (const json::exception& error) {
      std::cout << json{{"error", error.what()}} << std::endl;
    }
  }
}
