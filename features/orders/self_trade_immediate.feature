Feature: Self-trade prevention for orders that must trade at once

Rule: Market and immediate orders follow their mode

  @id-ord-stp-market @ORD-stp @foundation @stp-cancel-oldest @market-orders @price-time @both-sides
  Scenario: A market order ends the own order in its way, and takes the next price
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A1    | 100.00 |    5 | for trader X |
      | B     | 100.25 |    9 |              |
      | A2    | 100.50 |    5 | for trader X |
    When N buys 4 at market, for trader X, on a self-trade cancel the oldest
    Then 5 lots of A1 are cancelled
    And the only fill is 4 with B at 100.25
    And the offers are:
      | order | price  | lots |
      | B     | 100.25 |    5 |
      | A2    | 100.50 |    5 |

  @id-ord-stp-ioc @ORD-stp @foundation @stp-decrement @ioc @price-time @both-sides
  Scenario: An immediate order is decremented and trades, and the rest of it is cancelled
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
      | B     | 100.00 |    3 |              |
    When N buys 10 at 100.00, for trader X, immediate or cancel, on a self-trade decrement
    Then A ends with 5 lots unfilled
    And the only fill is 3 with B at 100.00
    And N ends with 7 lots unfilled
    And the book is empty

Rule: A fill-or-kill order is never met in part because an own order was counted

  @id-ord-stp-fok-newest @ORD-stp @foundation @stp-cancel-newest @fok @price-time @both-sides
  Scenario: Lots behind the own order that would end it are of no use to it
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.00 |    5 | for trader X |
      | C     | 100.00 |    5 |              |
    When M buys 6 at 100.00, for trader X, fill or kill, on a self-trade cancel the newest
    Then M is killed
    When N buys 5 at 100.00, for trader X, fill or kill, on a self-trade cancel the newest
    Then the only fill is 5 with B at 100.00
    And the offers are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | C     | 100.00 |    5 |

  @id-ord-stp-fok-fills @ORD-stp @foundation @stp-cancel-oldest @fok @price-time @both-sides
  Scenario: Under cancel the oldest it fills, if the other traders have just enough
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.00 |    5 | for trader X |
      | C     | 100.25 |    5 |              |
    When N buys 10 at 100.25, for trader X, fill or kill, on a self-trade cancel the oldest
    Then 5 lots of A are cancelled
    And the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    5 |
      | C     | 100.25 |    5 |
    And the book is empty

  @id-ord-stp-fok-short @ORD-stp @foundation @fok @price-time @both-sides
  Scenario Outline: It trades nothing if the other traders are one lot short
    Whether the own order still ends is open.
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.00 |    5 | for trader X |
      | C     | 100.25 |    5 |              |
    When N buys 11 at 100.25, for trader X, fill or kill, on a self-trade <mode>
    Then nothing trades
    And N ends with 11 lots unfilled
    And the outcome is within the rules

    @stp-cancel-oldest
    Examples:
      | case   | mode              |
      | oldest | cancel the oldest |

    @stp-cancel-both
    Examples:
      | case | mode        |
      | both | cancel both |

    @stp-decrement
    Examples:
      | case      | mode      |
      | decrement | decrement |

Rule: Nor is a minimum

  @id-ord-stp-minimum-short @ORD-stp @foundation @stp-cancel-newest @min-quantity @price-time @both-sides
  Scenario: An own order does not make up the last lot of a minimum
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.00 |    5 | for trader X |
    When N buys 8 at 100.00, for trader X, with a minimum of 6, on a self-trade cancel the newest
    Then N is killed or waits
    And the offers are:
      | order | price  | lots |
      | B     | 100.00 |    5 |
      | A     | 100.00 |    5 |

  @id-ord-stp-minimum-met @ORD-stp @foundation @stp-cancel-oldest @min-quantity @price-time @both-sides
  Scenario: A minimum that the other traders just meet is met
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
      | B     | 100.00 |    6 |              |
    When N buys 8 at 100.00, for trader X, with a minimum of 6, on a self-trade cancel the oldest
    Then 5 lots of A are cancelled
    And the only fill is 6 with B at 100.00
    And the only bid is N for 2 at 100.00
