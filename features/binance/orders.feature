Feature: Orders and amendments

Rule: Market orders

  @id-bin-market-expires @BIN-market @example @binance @market-orders @both-sides
  Scenario: A market buy of 6 fills 4, and the rest expires
    Given a Binance spot pair
    And these offers, in order of entry:
      | order | price | lots |
      | A     |     1 |    2 |
      | B     |     1 |    2 |
    When T buys 6 at market
    Then the only fills are:
      | order | price | lots |
      | A     |     1 |    2 |
      | B     |     1 |    2 |
    And 2 lots of T are cancelled
    And the book is empty

  @id-bin-market-fills @BIN-market @example @binance @market-orders @both-sides
  Scenario: A market sell of 10 takes five prices
    Binance prints the total value as 10, where its fills add up to 39,983. That field is not tested.

    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price | lots |
      | A     |  4000 |    1 |
      | B     |  3999 |    5 |
      | C     |  3998 |    2 |
      | D     |  3997 |    1 |
      | E     |  3995 |    1 |
    When T sells 10 at market
    Then every resting order fills wholly at its own price
    And the book is empty

  @id-bin-quote @BIN-quote @derived @binance @funds-orders
  Scenario Outline: A sum goes as far as whole lots take it
    Whether it may go over by a lot is open, so these sums are nearer the lot below.

    Given a Binance spot pair
    When A <rests> 1 at <best>
    And B <rests> 2 at <next>
    And T <takes> <sum> worth at market
    Then the only fills are:
      | order | price  | lots   |
      | A     | <best> |      1 |
      | B     | <next> | <lots> |
    And the book shows what each order has left

    Examples:
      | case          | rests | takes | best | next | sum    | lots |
      | spend         | sells | buys  |  100 |  125 | 150.05 |  0.4 |
      | receive       | buys  | sells |  125 |  100 | 175.04 |  0.5 |
      | book-runs-out | sells | buys  |  100 |  125 |   1000 |    2 |

Rule: LIMIT_MAKER

  @id-bin-limit-maker @BIN-limit-maker @stated @binance @post-only @both-sides
  Scenario: It is refused at the best offer, and rests a tick below
    Given a Binance spot pair
    When A sells 1 at 100.00
    And X buys 3 at 100.00, post only
    Then X is killed
    When B buys 3 at 99.99, post only
    Then the only bid is B for 3 at 99.99

Rule: Ids

  @id-bin-id @BIN-id @stated @binance
  Scenario: An id is free again once its order has filled
    Given a Binance spot pair
    When A buys 1 at 100.00
    And S sells 1 at 100.00
    Then the only fill is 1 with A at 100.00
    When A buys 2 at 99.00
    Then the only bid is A for 2 at 99.00

Rule: An amendment keeps an order's place, and a replacement does not

  @id-bin-cancel-replace @BIN-time @example @binance @both-sides
  Scenario: Order 15 is replaced by order 22, at the back
    Binance numbers the order that it strikes out 11, where it means 15.

    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price | lots |
      | O10   | 87000 | 1.00 |
      | O15   | 87000 | 5.50 |
      | O20   | 87000 | 4.00 |
      | O21   | 86999 | 2.00 |
    When O15 cancels
    And O22 buys 5.00 at 87000
    Then the bids are:
      | order | price | lots |
      | O10   | 87000 | 1.00 |
      | O20   | 87000 | 4.00 |
      | O22   | 87000 | 5.00 |
      | O21   | 86999 | 2.00 |
    When T sells 2 at 87000
    Then the only fills are:
      | order | price | lots |
      | O10   | 87000 |    1 |
      | O20   | 87000 |    1 |

  @id-bin-amend-example @BIN-amend @example @binance @revise @both-sides
  Scenario: Order 15 is amended to 5.00, and stays second
    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price | lots |
      | O10   | 87000 | 1.00 |
      | O15   | 87000 | 5.50 |
      | O20   | 87000 | 4.00 |
      | O21   | 86999 | 2.00 |
    When O15 revises to 5.00 lots
    Then the bids are:
      | order | price | lots |
      | O10   | 87000 | 1.00 |
      | O15   | 87000 | 5.00 |
      | O20   | 87000 | 4.00 |
      | O21   | 86999 | 2.00 |
    When T sells 2 at 87000
    Then the only fills are:
      | order | price | lots |
      | O10   | 87000 |    1 |
      | O15   | 87000 |    1 |

  @id-bin-amend-refused @BIN-amend @stated @binance @revise @both-sides
  Scenario Outline: Any amendment but a reduction is refused
    Given a Binance spot pair
    When A buys 2 at 100.00
    And B buys 1 at 100.00
    And A revises to <change>
    Then A is refused
    When A revises to 1.999 lots
    And T sells 1 at 100.00
    Then the only fill is 1 with A at 100.00

    Examples:
      | case      | change                        |
      | equal     | 2 lots                        |
      | larger    | 2.001 lots                    |
      | new-price | 1.5 lots and a price of 99.99 |

Rule: Pegged orders

  @id-bin-peg-levels @BIN-peg @stated @binance @pegged-orders @peg-levels @both-sides
  Scenario Outline: An offset counts the prices in the book, and not ticks
    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |    1 |
      | C     |  99.90 |    1 |
      | D     |  99.50 |    1 |
    When P buys 2, pegged to its own side, <levels> back
    Then P is priced at <price>
    When X buys 2, pegged to its own side, 3 levels back
    Then X is killed

    Examples:
      | case | levels   | price |
      | one  | 1 level  | 99.90 |
      | two  | 2 levels | 99.50 |

  @id-bin-peg-market @BIN-peg @stated @binance @pegged-orders @peg-levels @both-sides
  Scenario: Pegged to the other side, a deeper level is a keener price
    Given a Binance spot pair
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.40 |    1 |
      | C     | 100.50 |    1 |
    When P buys 5, pegged to the other side, 1 level back
    Then P is priced at 100.40
    And the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.40 |    1 |
    And the only bid is P for 3 at 100.40
