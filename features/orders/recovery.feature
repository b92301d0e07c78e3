Feature: Recovery

Rule: A restart changes nothing

  @id-ord-recovery @ORD-recovery @foundation @recovery @each-algorithm @both-sides
  Scenario: Orders keep their places, and what they had left
    Given any contract
    And these bids, in order of entry:
      | order | price  | lots |
      | C     | 100.25 |    9 |
      | B     | 100.00 |    4 |
      | A     | 100.00 |    5 |
    When S sells 3 at 100.25
    Then the only fill is 3 with C at 100.25
    When the engine restarts
    Then the book is unchanged
    When T sells 7 at 100.25
    Then the only fill is 6 with C at 100.25

  @id-ord-recovery-ids @ORD-recovery @FND-id @foundation @recovery @each-algorithm @both-sides
  Scenario: Orders in each market are still known by their ids, and those that have ended stay gone
    Given any contract
    And another market, X, in any contract
    When A sells 5 at 100.00, in X
    And B sells 4 at 100.00
    And B cancels
    And the engine restarts
    And B cancels
    Then B is refused
    When A sells 1 at 100.25
    Then A is refused
    When the engine restarts
    And A cancels
    Then 5 lots of A are cancelled
    And the book is empty
    And the book in X is empty

  @id-ord-recovery-queue @ORD-recovery @foundation @recovery @price-time @both-sides
  Scenario: Orders from before each restart trade ahead of later ones
    Given a price-time future
    When C sells 3 at 100.00
    And B sells 4 at 100.00
    And the engine restarts
    And A sells 5 at 100.00
    And the engine restarts
    And T buys 5 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | C     | 100.00 |    3 |
      | B     | 100.00 |    2 |
    And the book shows what each order has left

  @id-ord-recovery-instrument @ORD-recovery @foundation @recovery @price-time @both-sides
  Scenario Outline: An instrument keeps its limits
    Given a price-time future with <setting>
    When A sells 200 at 100.00
    And the engine restarts
    And T buys <wrong>
    Then T is refused
    When U buys 100 at 100.00
    Then the only fill is 100 with A at 100.00

    @lot-size @ORD-lot
    Examples:
      | case | setting      | wrong         |
      | lot  | a lot of 100 | 150 at 100.00 |

    @price-bands
    Examples:
      | case | setting                     | wrong         |
      | band | a band from 95.00 to 105.00 | 100 at 105.25 |

  @id-ord-recovery-ticks @ORD-recovery @foundation @recovery @tick-table @price-time @both-sides
  Scenario: And its table of ticks
    Given a price-time future
    And this table of ticks:
      | from | tick |
      |    0 | 0.05 |
      |  100 | 0.25 |
    When the engine restarts
    And A sells 5 at 100.05
    Then A is refused

Rule: Every term of a resting order still acts

  @id-ord-recovery-iceberg @ORD-recovery @foundation @recovery @iceberg @price-time @both-sides
  Scenario: An iceberg has what was left of its shown part, and then refills
    Given a price-time future
    When A sells 40 at 100.00, showing 10
    And B sells 5 at 100.00
    And T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When the engine restarts
    And U buys 8 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    6 |
      | B     | 100.00 |    2 |
    And the offers are:
      | order | price  | lots | hidden |
      | B     | 100.00 |    3 |      0 |
      | A     | 100.00 |   10 |     20 |

  @id-ord-recovery-post-only @ORD-recovery @foundation @recovery @post-only @revise @each-algorithm @both-sides
  Scenario: A post-only order does not take on revision
    Given any contract
    When A sells 9 at 100.50
    And P buys 5 at 100.00, post only
    And the engine restarts
    And P revises to a price of 100.50
    Then P is kept from trading

  @id-ord-recovery-own-order @ORD-recovery @foundation @recovery @price-time @both-sides
  Scenario Outline: An order is still its trader's own
    Given a price-time future
    When A sells 5 at 100.00, for trader X
    And the engine restarts
    And N buys 5 at 100.00, for trader X, on a self-trade <mode>
    Then nothing trades
    And <one> ends with 5 lots unfilled
    And <other> ends with 5 lots unfilled
    And the book shows what each order has left

    @stp-cancel-newest
    Examples:
      | case          | mode              | one | other |
      | cancel-newest | cancel the newest | N   | N     |

    @stp-cancel-oldest
    Examples:
      | case          | mode              | one | other |
      | cancel-oldest | cancel the oldest | A   | A     |

    @stp-cancel-both
    Examples:
      | case        | mode        | one | other |
      | cancel-both | cancel both | N   | A     |

    @stp-decrement
    Examples:
      | case      | mode      | one | other |
      | decrement | decrement | N   | A     |

  @id-ord-recovery-self-trade @ORD-recovery @ORD-stp @foundation @recovery @revise @price-time @both-sides
  Scenario Outline: An order that is revised into its trader's own still has its mode
    Given a price-time future
    When A sells 5 at 100.25, for trader X
    And N buys 5 at 100.00, for trader X, on a self-trade <mode>
    And the engine restarts
    And N revises to a price of 100.25
    Then nothing trades
    And <one> ends with 5 lots unfilled
    And <other> ends with 5 lots unfilled
    And the book shows what each order has left

    @stp-cancel-newest
    Examples:
      | case          | mode              | one | other |
      | cancel-newest | cancel the newest | N   | N     |

    @stp-cancel-oldest
    Examples:
      | case          | mode              | one | other |
      | cancel-oldest | cancel the oldest | A   | A     |

    @stp-cancel-both
    Examples:
      | case        | mode        | one | other |
      | cancel-both | cancel both | N   | A     |

    @stp-decrement
    Examples:
      | case      | mode      | one | other |
      | decrement | decrement | N   | A     |

  @id-ord-recovery-hidden @ORD-recovery @foundation @recovery @hidden-orders @each-algorithm @both-sides
  Scenario: A hidden order is still there, and still unseen
    Given any contract
    When H sells 9 at 100.00, hidden
    And the engine restarts
    Then there are no offers
    When T buys 4 at 100.00
    Then the only fill is 4 with H at 100.00
    And the book is empty

  @id-ord-recovery-all-or-none @ORD-recovery @foundation @recovery @all-or-none @each-algorithm @both-sides
  Scenario: An all-or-none order is still passed over, and a book that looks crossed does not trade on loading
    Given any contract
    When N sells 9 at 100.00, all or none
    And B buys 2 at 100.00
    And the engine restarts
    Then the book is unchanged
    When B cancels
    And T buys 8 at 100.00
    Then nothing trades
    When T cancels
    And U buys 9 at 100.00
    Then the only fill is 9 with N at 100.00

  @id-ord-recovery-minimum @ORD-recovery @foundation @recovery @min-quantity @revise @price-time @both-sides
  Scenario: A minimum that has lapsed does not come back
    Given a price-time future
    When A sells 6 at 100.00
    And B sells 2 at 100.25
    And M buys 20 at 100.00, with a minimum of 6
    Then the only fill is 6 with A at 100.00
    When the engine restarts
    And M revises to a price of 100.25
    Then the only fill is 2 with B at 100.25
    And the only bid is M for 12 at 100.25

  @id-ord-recovery-gtd @ORD-recovery @foundation @recovery @gtd @each-algorithm @both-sides
  Scenario: The clock goes on from where it was, and an order expires at its time
    Given any contract
    When A sells 9 at 100.00, good for 60.5 seconds
    And 30 seconds pass
    And the engine restarts
    And B sells 2 at 100.00, good for -1 seconds
    Then B is killed
    When 30.499 seconds pass
    Then the only offer is A for 9 at 100.00
    When 0.002 seconds pass
    Then 9 lots of A expire
    And the book is empty

  @id-ord-recovery-oco @ORD-recovery @foundation @recovery @one-cancels-other @each-algorithm @both-sides
  Scenario: A pair is still a pair
    Given any contract
    When A sells 5 at 100.25, in pair G
    And B buys 7 at 99.75, in pair G
    And the engine restarts
    And T buys 1 at 100.25
    Then the only fill is 1 with A at 100.25
    And 7 lots of B are cancelled
    And there are no bids

  @id-ord-recovery-peg @ORD-recovery @foundation @recovery @pegged-orders @each-algorithm @both-sides
  Scenario: A peg that stays is not priced again
    Given any contract
    When A buys 3 at 99.75
    And P buys 5, pegged to its own side
    Then P is priced at 99.75
    When B buys 2 at 100.00
    And the engine restarts
    Then the book is unchanged
    When C buys 1 at 100.25
    Then the book shows what each order has left

  @id-ord-recovery-following @ORD-recovery @foundation @recovery @following-pegs @each-algorithm @both-sides
  Scenario: A following peg goes on following, with its offset
    Given any contract
    When A buys 3 at 99.75
    And P buys 5, following its own side, offset by 0.25
    Then P is priced at 99.50
    When the engine restarts
    And B buys 2 at 100.25
    Then P is priced at 100.00
    And the book shows what each order has left

Rule: Stops and a call go on
  So does the feed, which ord-feed-restart checks.

  @id-ord-recovery-stop @ORD-recovery @foundation @recovery @each-algorithm @both-sides
  Scenario Outline: A stop still waits unseen, and goes off
    Given any contract
    And the last trade was at 100.00
    When A sells 2 at 100.00
    And B sells 9 at 100.50
    And M buys 5 at <how>
    And the engine restarts
    Then there are no bids
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When U buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |
    And the only offer is B for 3 at 100.50

    @stop-orders
    Examples:
      | case | how                           |
      | stop | market, with a stop at 100.25 |

    @stop-limit
    Examples:
      | case       | how                         |
      | stop-limit | 100.50, triggered at 100.25 |

  @id-ord-recovery-stop-limit @ORD-recovery @foundation @recovery @stop-limit @each-algorithm @both-sides
  Scenario: A stop-limit order keeps its limit, and once it has gone off it does not wait again
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at 100.50, triggered at 100.25
    And A sells 9 at 100.75
    And the engine restarts
    And T buys 1 at 100.75
    Then the only fill is 1 with A at 100.75
    When the engine restarts
    And S sells 2 at 100.50
    Then the only fill is 2 with M at 100.50
    And the only bid is M for 3 at 100.50

  @id-ord-recovery-trailing @ORD-recovery @foundation @recovery @trailing-stops @each-algorithm @both-sides
  Scenario: A trailing stop goes on moving, and remembers its high
    Given any contract
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     | 101.25 |    1 |
      | C     | 100.75 |    9 |
    When M sells 5, trailing by 1.00
    And the engine restarts
    And S sells 2 at 101.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     | 101.25 |    1 |
    When the engine restarts
    And T sells 1 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | C     | T      | 100.75 |    1 |
      | C     | M      | 100.75 |    5 |

  @id-ord-recovery-call @ORD-recovery @foundation @recovery @call-auction @each-algorithm @both-sides
  Scenario: A call goes on until its auction, and no longer
    Given any contract
    When a call starts
    And A sells 9 at 100.00
    And B buys 3 at 100.00
    And the engine restarts
    And C buys 2 at 100.00
    Then nothing trades
    When the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    5 |
      | B     |    3 |
      | C     |    2 |
    When the engine restarts
    And T buys 1 at 100.00
    Then the only fill is 1 with A at 100.00
