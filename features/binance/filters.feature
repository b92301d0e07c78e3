Feature: Filters and the price range

Rule: An order lies within the bounds of each filter

  @id-bin-filters @BIN-filters @stated @binance @order-limits
  Scenario Outline: An edge is inside, and the next step is outside
    The bounds of the value are those of Binance's sample.

    Given a Binance spot pair
    And these limits on orders:
      | on   | low   | high   |
      | <on> | <low> | <high> |
    When X buys <refused>
    Then X is refused
    When Y sells <refused>
    Then Y is refused
    When A buys <taken>
    And B sells <taken>
    Then every resting order fills wholly at its own price

    Examples:
      | case           | on       | low   | high   | refused           | taken         |
      | least-price    | price    |  0.05 | 100000 | 1 at 0.04         | 1 at 0.05     |
      | most-price     | price    |  0.05 | 100000 | 1 at 100000.01    | 1 at 100000   |
      | least-quantity | quantity | 0.005 | 100000 | 0.004 at 100      | 0.005 at 100  |
      | most-quantity  | quantity | 0.005 | 100000 | 100000.001 at 100 | 100000 at 100 |
      | least-value    | value    |    10 |  10000 | 0.1 at 99.99      | 0.1 at 100    |
      | most-value     | value    |    10 |  10000 | 100.001 at 100    | 100 at 100    |

  @id-bin-filters-stop @BIN-filters @stated @binance @order-limits @stop-limit
  Scenario: The price filter holds for a stop price
    Given a Binance spot pair
    And these limits on orders:
      | on    | low | high |
      | price |  90 |  110 |
    And the last trade was at 100
    When X sells 1 at 95, triggered at 89.99
    Then X is killed
    When K sells 1 at 90, triggered at 90
    And the last trade was at 90
    Then the only offer is K for 1 at 90

  @id-bin-filters-amend @BIN-filters @stated @binance @order-limits @revise
  Scenario: The filters hold for an amendment
    Given a Binance spot pair
    And these limits on orders:
      | on    | low | high  |
      | value |  10 | 10000 |
    When A buys 1 at 100
    And A revises to 0.099 lots
    Then A is refused
    When A revises to 0.1 lots
    Then the only bid is A for 0.1 at 100

Rule: A taker expires where it would trade out of the range

  @id-bin-range-example @BIN-range @example @binance @price-range
  Scenario Outline: Around a reference price of 10.00, trades may be from half that to twice it
    Given a Binance spot pair with a range from 0.5 to 2.0 times 10.00
    When A <rests> 1 at <edge>
    And B <rests> 1 at <beyond>
    And T <takes> 3 at <beyond>
    Then the only fill is 1 with A at <edge>
    And 2 lots of T are cancelled
    And the book shows what each order has left

    Examples:
      | case  | rests | takes | edge  | beyond |
      | twice | sells | buys  | 20.00 |  20.01 |
      | half  | buys  | sells |  5.00 |   4.99 |

  @id-bin-range-too-good @BIN-range @stated @binance @price-range
  Scenario: The range holds for a price that would favour the taker, and not for an order that takes nothing
    Given a Binance spot pair with a range from 0.5 to 2.0 times 10.00
    When A sells 1 at 4.99
    And B sells 1 at 10.00
    And X buys 2 at 10.00
    Then X is killed
    When C buys 1 at 4.00
    Then the only bid is C for 1 at 4.00
