Feature: Tables of ticks

Rule: A price is a multiple of its band's tick, and a band includes its start
  A table cannot be reflected, so a scenario with several prices has a row for each side.

  @id-ord-ticks-taken @ORD-ticks @foundation @tick-table @each-algorithm @both-sides
  Scenario Outline: Orders rest and trade at such a price
    Given any futures contract
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    When A sells 5 at <price>
    And T buys 2 at <price>
    Then the only fill is 2 with A at <price>
    And the only offer is A for 3 at <price>

    Examples:
      | case            | price   |
      | top-of-first    |   10.04 |
      | start-of-second |   10.05 |
      | top-of-second   |   99.95 |
      | start-of-last   |  100.00 |
      | far-into-last   | 1000.25 |

  @id-ord-ticks-refused @ORD-ticks @foundation @tick-table @each-algorithm @both-sides
  Scenario Outline: A price that is only on another band's tick is refused
    Given any futures contract
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    When A sells 5 at <price>
    Then A is refused
    And the book is empty

    Examples:
      | case           | price   |
      | top-of-first   |    9.95 |
      | foot-of-second |   10.06 |
      | top-of-second  |   99.98 |
      | foot-of-last   |  100.05 |
      | far-into-last  | 1000.10 |

  @id-ord-ticks-sweep @ORD-ticks @foundation @tick-table @each-algorithm
  Scenario Outline: One order trades on both sides of an edge, in order of price
    Given any futures contract
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    And these <resting>, in order of entry:
      | order | price   | lots |
      | C     | <third> |    4 |
      | A     | <first> |    2 |
      | B     |  100.00 |    3 |
    When X <takes> 6 at 100.10
    Then X is refused
    When T <takes> 6 at <third>
    Then the only fills are:
      | order | price   | lots |
      | A     | <first> |    2 |
      | B     |  100.00 |    3 |
      | C     | <third> |    1 |
    And the book shows what each order has left

    Examples:
      | case | resting | takes | first  | third  |
      | buy  | offers  | buys  |  99.95 | 100.25 |
      | sell | bids    | sells | 100.25 |  99.95 |

  @id-ord-ticks-revision @ORD-ticks @foundation @tick-table @revise @each-algorithm
  Scenario Outline: A revision is held to the tick of the band that it goes to
    Given any futures contract
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    When A <enters> 5 at 99.95
    And A revises to a price of 100.05
    Then A is refused
    When A revises to a price of 100.00
    Then the only <side> is A for 5 at 100.00
    When A revises to a price of 10.05
    Then the only <side> is A for 5 at 10.05
    When A revises to a price of 9.95
    Then A is refused
    When A revises to a price of 10.04
    Then the only <side> is A for 5 at 10.04

    Examples:
      | case | enters | side  |
      | buy  | buys   | bid   |
      | sell | sells  | offer |

  @id-ord-ticks-stop @ORD-ticks @foundation @tick-table @stop-orders @price-time
  Scenario Outline: So is a stop price
    Given a price-time future
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    And the last trade was at <last>
    When M <enters> 5 at market, with a stop at <wrong>
    Then M is refused
    When N <enters> 4 at market, with a stop at <right>
    And N cancels
    Then 4 lots of N are cancelled

    Examples:
      | case | enters | last   | wrong  | right |
      | buy  | buys   |  10.00 |  10.06 | 10.05 |
      | sell | sells  | 101.00 | 100.05 | 99.95 |

  @id-ord-ticks-stop-limit @ORD-ticks @foundation @tick-table @stop-limit @price-time
  Scenario Outline: A stop price and a limit are each held to their own band
    Given a price-time future
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    And the last trade was at <last>
    When K <enters> 5 at <wrong limit>, triggered at <stop>
    Then K is refused
    When M <enters> 5 at <limit>, triggered at <wrong stop>
    Then M is refused
    When N <enters> 4 at <limit>, triggered at <stop>
    And N cancels
    Then 4 lots of N are cancelled

    Examples:
      | case | enters | last   | stop   | limit  | wrong stop | wrong limit |
      | buy  | buys   |  99.00 |  99.95 | 100.25 |      99.98 |      100.05 |
      | sell | sells  | 101.00 | 100.25 |  99.95 |     100.05 |       99.98 |

  @id-ord-ticks-own-market @ORD-ticks @foundation @tick-table @price-time @both-sides
  Scenario: A table is for its own market alone
    Given a price-time future
    And this table of ticks:
      | from  | tick |
      |     0 | 0.02 |
      | 10.05 | 0.05 |
      |   100 | 0.25 |
    And another market, M, in a price-time future with a tick of 0.01
    When A sells 5 at 100.05
    Then A is refused
    When B sells 5 at 100.05, in M
    Then the offers in M are:
      | order | price  | lots |
      | B     | 100.05 |    5 |
