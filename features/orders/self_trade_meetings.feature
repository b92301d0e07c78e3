Feature: Which orders self-trade prevention meets

Rule: An own order that is never met is not touched

  @id-ord-stp-not-met @ORD-stp @foundation @price-time @both-sides
  Scenario Outline: Own orders behind enough lots, beyond the limit, on the same side or in another market all stay
    Given a price-time future
    And another market, M, in a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms              |
      | A0    |  99.75 |    4 | for trader X, in M |
      | B     | 100.00 |    3 | for trader X2      |
      | C     | 100.25 |    5 |                    |
      | A1    | 100.25 |    6 | for trader X       |
      | A2    | 100.50 |    7 | for trader X       |
    When N1 buys 4 at 100.00, for trader X, on a self-trade <mode>
    Then the only fill is 3 with B at 100.00
    When N2 buys 5 at 100.50, for trader X, on a self-trade <mode>
    Then the only fill is 5 with C at 100.25
    And the only bid is N1 for 1 at 100.00
    And the offers are:
      | order | price  | lots |
      | A1    | 100.25 |    6 |
      | A2    | 100.50 |    7 |
    And the offers in M are:
      | order | price | lots |
      | A0    | 99.75 |    4 |

    @stp-cancel-newest
    Examples:
      | case   | mode              |
      | newest | cancel the newest |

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

Rule: By price and time, own orders are met in their turn

  @id-ord-stp-oldest-several @ORD-stp @foundation @stp-cancel-oldest @price-time @both-sides
  Scenario: Cancel the oldest ends each own order that it meets, and none after it has filled
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    2 |              |
      | A1    | 100.00 |    3 | for trader X |
      | A2    | 100.00 |    4 | for trader X |
      | C     | 100.00 |    5 |              |
      | A3    | 100.25 |    6 | for trader X |
      | D     | 100.25 |    7 |              |
      | A4    | 100.25 |    8 | for trader X |
    When N buys 8 at 100.25, for trader X, on a self-trade cancel the oldest
    Then 3 lots of A1 are cancelled
    And 4 lots of A2 are cancelled
    And 6 lots of A3 are cancelled
    And the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    2 |
      | C     | 100.00 |    5 |
      | D     | 100.25 |    1 |
    And the offers are:
      | order | price  | lots |
      | D     | 100.25 |    6 |
      | A4    | 100.25 |    8 |

  @id-ord-stp-both-first-only @ORD-stp @foundation @stp-cancel-both @price-time @both-sides
  Scenario: Cancel both ends only the first own order, however large that is
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A1    | 100.00 |    9 | for trader X |
      | B     | 100.00 |    3 |              |
      | A2    | 100.25 |    4 | for trader X |
    When N buys 2 at 100.25, for trader X, on a self-trade cancel both
    Then N ends with 2 lots unfilled
    And 9 lots of A1 are cancelled
    And the offers are:
      | order | price  | lots |
      | B     | 100.00 |    3 |
      | A2    | 100.25 |    4 |

  @id-ord-stp-behind-others @ORD-stp @foundation @price-time @both-sides
  Scenario Outline: One lot more than the orders ahead is enough to meet an own order
    Whether B still trades is open.
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.00 |    4 | for trader X |
      | C     | 100.00 |    9 |              |
    When N buys 6 at 100.00, for trader X, on a self-trade <mode>
    Then N does not trade with A
    And N does not trade with C
    And N has ended by now
    And the outcome is within the rules

    @stp-cancel-newest
    Examples:
      | case   | mode              |
      | newest | cancel the newest |

    @stp-cancel-both
    Examples:
      | case | mode        |
      | both | cancel both |

    @stp-decrement
    Examples:
      | case      | mode      |
      | decrement | decrement |

Rule: Under pro rata, an own order has no share
  Whether it is met before or after the others at its price is open.

  @id-ord-stp-pro-rata-shares @ORD-stp @foundation @stp-cancel-oldest @pro-rata @both-sides
  Scenario: The other traders share all the lots between them
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |   30 |              |
      | A     | 100.00 |  100 | for trader X |
      | C     | 100.00 |   70 |              |
    When N buys 20 at 100.00, for trader X, on a self-trade cancel the oldest
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    6 |
      | C     | 100.00 |   14 |
    And the outcome is within the rules

  @id-ord-stp-pro-rata-decrement @ORD-stp @foundation @stp-decrement @pro-rata @both-sides
  Scenario: Decrement takes the whole own order, and not a share of it
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |   10 |              |
      | A     | 100.00 |    7 | for trader X |
      | C     | 100.25 |   30 |              |
      | D     | 100.25 |   70 |              |
    When N buys 27 at 100.25, for trader X, on a self-trade decrement
    Then A ends with 7 lots unfilled
    And 7 lots are taken off N
    And the only fills are:
      | order | price  | lots |
      | B     | 100.00 |   10 |
      | C     | 100.25 |    3 |
      | D     | 100.25 |    7 |
    And the book shows what each order has left
