Feature: Where venues differ on stops, prices, times and auctions

Rule: Stops

  @id-ord-open-stop-trigger @ORD-stop @interpretation @reading-stop-trigger @stop-orders @price-time
  Scenario: A trade at exactly the stop price sets it off
    Given a price-time future
    And the last trade was at 100.00
    When M buys 5 at market, with a stop at 100.25
    And A sells 9 at 100.25
    And T buys 1 at 100.25
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.25 |    1 |
      | M     | A      | 100.25 |    5 |

  @id-ord-open-stop-sequence @ORD-stop @interpretation @reading-stop-sequence @stop-orders @price-time
  Scenario: Stops that one trade sets off go in order of entry
    Given a price-time future
    And the last trade was at 100.00
    When M buys 3 at market, with a stop at 100.50
    And N buys 3 at market, with a stop at 100.25
    And A sells 4 at 100.75
    And B sells 9 at 101.00
    And T buys 1 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.75 |    1 |
      | M     | A      | 100.75 |    3 |
      | N     | B      | 101.00 |    3 |

  @id-ord-open-stop-timing @ORD-stop @interpretation @reading-stop-timing @stop-orders @price-time
  Scenario: A stop goes in once the order that set it off is done
    Given a price-time future
    And the last trade was at 100.00
    When M buys 3 at market, with a stop at 100.25
    And A sells 1 at 100.50
    And B sells 3 at 100.75
    And C sells 9 at 101.00
    And T buys 4 at 101.00
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.50 |    1 |
      | T     | B      | 100.75 |    3 |
      | M     | C      | 101.00 |    3 |

  @id-ord-open-stop-passed @ORD-stop @interpretation @reading-stop-passed @stop-orders @price-time
  Scenario: A new stop that the last trade has passed waits for another
    Given a price-time future
    And the last trade was at 100.50
    When A sells 9 at 100.50
    And M buys 5 at market, with a stop at 100.25
    Then M is accepted
    And nothing trades
    When T buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.50 |    1 |
      | M     | A      | 100.50 |    5 |

  @id-ord-open-trail-start @ORD-trailing @interpretation @reading-trail-start @trailing-stops @price-time
  Scenario: A trailing stop starts from the last trade before its entry
    Given a price-time future
    And the last trade was at 100.00
    When M sells 5, trailing by 0.50
    And A buys 9 at 99.25
    And S sells 1 at 99.25
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 99.25 |    1 |
      | A     | M      | 99.25 |    5 |

Rule: Prices, sums and times

  @id-ord-open-beyond-band @ORD-band @interpretation @reading-beyond-band @price-bands @price-time @both-sides
  Scenario: A bid below the band is refused too
    Given a price-time future with a band from 95.00 to 105.00
    When A buys 5 at 94.75
    Then A is refused

  @id-ord-open-peg-alone @ORD-peg-following @interpretation @reading-peg-alone @following-pegs @price-time
  Scenario: A following peg stays where it is when no price is left to follow
    Given a price-time future
    When A buys 3 at 100.00
    And P buys 5, following its own side
    Then P is priced at 100.00
    When A cancels
    Then the only bid is P for 5 at 100.00

  @id-ord-open-funds-rounding @ORD-funds @interpretation @reading-funds-rounding @funds-orders @price-time @both-sides
  Scenario: An order never goes over its sum, however near one more lot would come
    Given a price-time future
    When A sells 9 at 100.00
    And M buys 399 worth at market
    Then the only fill is 3 with A at 100.00

  @id-ord-open-expiry-instant @ORD-gtd @interpretation @reading-expiry-instant @gtd @price-time
  Scenario: An order expires at its very time
    Given a price-time future
    When A sells 9 at 100.00, good for 60 seconds
    And 60 seconds pass
    Then 9 lots of A expire
    And the book is empty

Rule: Auctions

  @id-ord-open-auction-tie @ORD-auction @interpretation @reading-auction-tie @call-auction @price-time
  Scenario Outline: Of prices at which as much can trade, the side of the surplus decides, and then the reference price
    Given a price-time future
    When a call starts
    And A buys <bid> at 101.00
    And B sells <offered> at 100.00
    And the call ends, with a reference price of <reference>
    Then the auction fills these, at <price>:
      | order | lots |
      | A     |    5 |
      | B     |    5 |

    Examples:
      | case            | bid | offered | reference | price  |
      | surplus-to-buy  |   8 |       5 |    100.25 | 101.00 |
      | surplus-to-sell |   5 |       8 |    100.25 | 100.00 |
      | no-surplus      |   5 |       5 |    101.50 | 101.00 |

  @id-ord-open-auction-surplus @ORD-auction @interpretation @reading-auction-tie @reading-auction-candidates @call-auction @price-time
  Scenario: Before those, the least surplus decides
    Given a price-time future
    When a call starts
    And A buys 5 at 100.25
    And B buys 1 at 100.00
    And C sells 5 at 100.00
    And D sells 9 at 100.25
    And the call ends, with a reference price of 100.25
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    5 |
      | C     |    5 |

  @id-ord-open-auction-between @ORD-auction @interpretation @reading-auction-tie @reading-auction-candidates @reading-auction-reference @reading-auction-midway @call-auction @price-time
  Scenario: A reference price midway between two tied limits gives the higher
    Given a price-time future
    When a call starts
    And A buys 5 at 101.00
    And B sells 5 at 100.00
    And the call ends, with a reference price of 100.50
    Then the auction fills these, at 101.00:
      | order | lots |
      | A     |    5 |
      | B     |    5 |

  @id-ord-open-auction-narrowed @ORD-auction @interpretation @reading-auction-tie @reading-auction-candidates @reading-auction-surpluses @call-auction @price-time
  Scenario: With a surplus on each side, the reference price chooses from the two limits where that changes
    Given a price-time future
    When a call starts
    And A buys 5 at 100.75
    And B buys 5 at 100.25
    And C sells 5 at 100.00
    And D sells 5 at 100.50
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.25:
      | order | lots |
      | A     |    5 |
      | C     |    5 |

  @id-ord-open-auction-reserve @ORD-auction @interpretation @reading-auction-reserve @call-auction @iceberg @price-time
  Scenario: A reserve ranks with the part that shows
    Given a price-time future
    When a call starts
    And A buys 30 at 100.00, showing 10
    And B buys 10 at 100.00
    And S sells 25 at 100.00
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |   25 |
      | S     |   25 |

  @id-ord-open-market-in-call @ORD-auction @interpretation @reading-market-in-call @call-auction @market-orders @price-time
  Scenario: A market order is refused in a call
    Given a price-time future
    When a call starts
    And A sells 9 at 100.00
    And M buys 5 at market
    Then M is refused
