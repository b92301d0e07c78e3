Feature: Stop market orders
  An engine may refuse a stop before the first trade, or one that the last trade or the best opposite price has
  passed. So no stop here is entered like that.

Rule: A stop waits unseen until a trade goes beyond its price
  Whether a trade at that very price sets it off is open.

  @id-ord-stop-goes-off @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A trade short of the stop price leaves it waiting, and one beyond sets it off
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    Then there are no bids
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When U buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |
    And the only offer is B for 3 at 100.50

  @id-ord-stop-cancel @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A stop that has been cancelled does not go off
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    And M cancels
    Then 5 lots of M are cancelled
    When T buys 3 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    1 |

  @id-ord-stop-not-quotes @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: Bids and offers beyond its price neither set it off nor trade with it
    Given any contract
    And the last trade was at 100.00
    When A sells 2 at 100.00
    And M buys 5 at market, with a stop at 100.25
    And A cancels
    And B sells 9 at 100.75
    And C buys 3 at 100.50
    Then the only bid is C for 3 at 100.50
    And the only offer is B for 9 at 100.75
    When S sells 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | C     | S      | 100.50 |    1 |
      | M     | B      | 100.75 |    5 |
    And the only offer is B for 4 at 100.75

  @id-ord-stop-once @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: It goes off as a market order, through several prices, and then is gone
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.50 |    3 |
      | C     | 101.00 |    9 |
    When M buys 5 at market, with a stop at 100.25
    And T buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    2 |
      | M     | C      | 101.00 |    3 |
    When U buys 1 at 101.00
    Then the only fill is 1 with C at 101.00
    When M cancels
    Then M is refused
    And the only offer is C for 5 at 101.00

  @id-ord-stop-earlier-trades @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: Trades from before its entry do not count
    Given any contract
    And the last trade was at 101.00
    And the last trade was at 100.00
    When A sells 9 at 100.00
    And M buys 5 at market, with a stop at 100.25
    And T buys 1 at 100.00
    Then the only fill is 1 with A at 100.00
    When M cancels
    Then 5 lots of M are cancelled
    And the only offer is A for 8 at 100.00

  @id-ord-stop-no-volume @ORD-stop @foundation @stop-orders @fok @price-time @both-sides
  Scenario: It does not count as volume for fill-or-kill
    Given a price-time future
    And the last trade was at 100.00
    When A buys 3 at 99.75
    And M buys 5 at market, with a stop at 100.25
    And S sells 6 at 99.75, fill or kill
    Then S is killed
    And the only bid is A for 3 at 99.75

  @id-ord-stop-shares @ORD-stop @foundation @stop-orders @pro-rata @both-sides
  Scenario: It is shared out as any arriving order is
    Given a pro rata future
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.50 |    1 |
      | C     | 100.75 |   30 |
      | D     | 100.75 |   70 |
    When M buys 20 at market, with a stop at 100.25
    And T buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.50 |    1 |
      | M     | C      | 100.75 |    6 |
      | M     | D      | 100.75 |   14 |

Rule: Every trade in its instrument counts

  @id-ord-stop-first-price @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: The first price of a sweep sets it off, though the last is short of it
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at market, with a stop at 100.25
    Given these offers, in order of entry:
      | order | price  | lots |
      | C     | 101.00 |    9 |
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 100.50 |    2 |
      | B     | 100.00 |    4 |
    When S sells 3 at 100.00
    Then the only trades are:
      | buyer | seller | price  | lots |
      | A     | S      | 100.50 |    2 |
      | B     | S      | 100.00 |    1 |
      | M     | C      | 101.00 |    5 |
    And the only offer is C for 4 at 101.00

  @id-ord-stop-by-revision @ORD-stop @foundation @stop-orders @revise @each-algorithm @both-sides
  Scenario: The trade of a revision sets it off
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    And T buys 3 at 99.75
    And T revises to a price of 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    2 |
      | T     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |
    And the only offer is B for 3 at 100.50

  @id-ord-stop-by-any-order @ORD-stop @foundation @stop-orders @price-time @both-sides
  Scenario Outline: So does that of an order that cannot rest
    Given a price-time future
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    And T buys 3 at <how>
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    2 |
      | T     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |
    And the only offer is B for 3 at 100.50

    @market-orders
    Examples:
      | case   | how    |
      | market | market |

    @ioc
    Examples:
      | case | how                         |
      | ioc  | 100.50, immediate or cancel |

    @fok
    Examples:
      | case | how                  |
      | fok  | 100.50, fill or kill |

  @id-ord-stop-by-auction @ORD-stop @foundation @stop-orders @call-auction @each-algorithm @both-sides
  Scenario: An auction sets it off, and a crossed book in the call does not
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at market, with a stop at 100.25
    And a call starts
    And A sells 9 at 100.50
    And B buys 3 at 100.50
    And the call ends, with a reference price of 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | B     | A      | 100.50 |    3 |
      | M     | A      | 100.50 |    5 |
    And the only offer is A for 1 at 100.50

  @id-ord-stop-chain @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: Each stop's trades set off the next, in one reply
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.50 |    2 |
      | C     | 101.00 |    3 |
      | D     | 101.50 |    9 |
    When N buys 4 at market, with a stop at 101.25
    And K buys 2 at market, with a stop at 100.25
    And M buys 3 at market, with a stop at 100.75
    And T buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.50 |    1 |
      | K     | B      | 100.50 |    1 |
      | K     | C      | 101.00 |    1 |
      | M     | C      | 101.00 |    2 |
      | M     | D      | 101.50 |    1 |
      | N     | D      | 101.50 |    4 |
    And the only offer is D for 4 at 101.50

  @id-ord-stop-own-market @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A trade in another instrument does not count
    Given any contract
    And another market, X, in any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots | terms |
      | A     | 100.00 |    1 |       |
      | B     | 100.50 |    9 |       |
      | C     | 100.50 |    9 | in X  |
    When M buys 5 at market, with a stop at 100.25
    And T buys 1 at 100.50, in X
    Then the only fill is 1 with C at 100.50
    When U buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | A      | 100.00 |    1 |
      | U     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |

Rule: Other stops make no difference
  The order in which several go off is open, so here they all trade with one order.

  @id-ord-stop-several @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: Of stops entered in no order of price, just those that a trade has passed go off
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.75 |   15 |
      | C     | 101.50 |   30 |
    When M1 buys 6 at market, with a stop at 101.25
    And M2 buys 2 at market, with a stop at 100.50
    And M3 buys 7 at market, with a stop at 101.75
    And M4 buys 3 at market, with a stop at 100.25
    And M5 buys 5 at market, with a stop at 101.00
    And M6 buys 4 at market, with a stop at 100.50
    And T buys 2 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.75 |    1 |
      | M2    | B      | 100.75 |    2 |
      | M4    | B      | 100.75 |    3 |
      | M6    | B      | 100.75 |    4 |
    When U buys 6 at 101.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | B      | 100.75 |    5 |
      | U     | C      | 101.50 |    1 |
      | M1    | C      | 101.50 |    6 |
      | M5    | C      | 101.50 |    5 |
    When M3 cancels
    Then 7 lots of M3 are cancelled
    And the only offer is C for 18 at 101.50

  @id-ord-stop-cancel-one @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A cancel takes one stop, and leaves the others at its price
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.50 |   20 |
    When K buys 2 at market, with a stop at 100.25
    And M buys 3 at market, with a stop at 100.25
    And N buys 4 at market, with a stop at 100.25
    And M cancels
    And T buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.50 |    1 |
      | K     | B      | 100.50 |    2 |
      | N     | B      | 100.50 |    4 |
    And the only offer is B for 13 at 100.50

  @id-ord-stop-cancel-nearest @ORD-stop @foundation @stop-orders @price-time @both-sides
  Scenario: When the nearest stop is cancelled, the next nearest goes off at its own price
    Given a price-time future
    And the last trade was at 100.00
    When K buys 2 at market, with a stop at 101.50
    And M buys 3 at market, with a stop at 100.25
    And N buys 4 at market, with a stop at 100.50
    And O buys 5 at market, with a stop at 101.25
    And M cancels
    And A sells 20 at 100.75
    And T buys 1 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.75 |    1 |
      | N     | A      | 100.75 |    4 |
    And the only offer is A for 15 at 100.75

  @id-ord-stop-each-side @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: Stops on the two sides do not trade with each other, and each goes off in its own direction
    Given any contract
    And the last trade was at 100.00
    When N sells 4 at market, with a stop at 99.75
    And M buys 5 at market, with a stop at 100.25
    And A sells 9 at 100.50
    And B buys 9 at 99.50
    And T buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.50 |    1 |
      | M     | A      | 100.50 |    5 |
    When S sells 1 at 99.50
    Then the only trades are:
      | buyer | seller | price | lots |
      | B     | S      | 99.50 |    1 |
      | B     | N      | 99.50 |    4 |
    And the only bid is B for 4 at 99.50
    And the only offer is A for 3 at 100.50

Rule: A bad stop is refused

  @id-ord-stop-refused @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario Outline: It neither trades at once nor waits
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys <lots> at market, <terms>
    Then M is refused
    When T buys 3 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    1 |

    Examples:
      | case          | lots | terms                 |
      | no-stop-price |    5 | as a stop order       |
      | no-lots       |    0 | with a stop at 100.25 |

    @FND-tick
    Examples:
      | case         | lots | terms                  |
      | off-the-tick |    5 | with a stop at 100.251 |

  @id-ord-stop-id @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A stop that waits has its id to itself
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at market, with a stop at 100.25
    And M buys 2 at 99.75
    Then M is refused
    When M cancels
    Then 5 lots of M are cancelled
    And the book is empty
