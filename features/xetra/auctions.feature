Feature: Auctions
  The examples of pages 45 to 49. Where one gives no reference price, ours is one that would mislead.

Rule: The most volume, then the least surplus, then the side of the surplus

  @id-xet-auction-1 @XET-auction-price @example @xetra @call-auction
  Scenario: One limit has the most volume, and no surplus
    Given a Xetra share
    When a call starts
    And B1 buys 200 at 202
    And B2 buys 200 at 201
    And B3 buys 300 at 200
    And S1 sells 100 at 200
    And S2 sells 200 at 198
    And S3 sells 400 at 197
    And the call ends, with a reference price of 197
    Then the auction fills these, at 200:
      | order | lots |
      | B1    |  200 |
      | B2    |  200 |
      | B3    |  300 |
      | S1    |  100 |
      | S2    |  200 |
      | S3    |  400 |
    And the book is empty

  @id-xet-auction-2 @XET-auction-price @example @xetra @call-auction
  Scenario: With a surplus of 100 to buy, it is the highest limit
    Given a Xetra share
    When a call starts
    And B1 buys 400 at 202
    And B2 buys 200 at 201
    And S1 sells 300 at 199
    And S2 sells 200 at 198
    And the call ends, with a reference price of 198
    Then the auction fills these, at 201:
      | order | lots |
      | B1    |  400 |
      | B2    |  100 |
      | S1    |  300 |
      | S2    |  200 |
    And the only bid is B2 for 100 at 201

  @id-xet-auction-3 @XET-auction-price @example @xetra @call-auction
  Scenario: With a surplus of 100 to sell, it is the lowest limit
    Given a Xetra share
    When a call starts
    And B1 buys 300 at 202
    And B2 buys 200 at 201
    And S1 sells 400 at 199
    And S2 sells 200 at 198
    And the call ends, with a reference price of 202
    Then the auction fills these, at 199:
      | order | lots |
      | B1    |  300 |
      | B2    |  200 |
      | S1    |  300 |
      | S2    |  200 |
    And the only offer is S1 for 100 at 199

  @id-xet-auction-9 @XET-auction-price @XET-auction-fills @example @xetra @call-auction @market-orders @resting-market-orders
  Scenario: Market orders fill first, and a surplus of 50 to sell gives the lower limit
    Given a Xetra share
    When a call starts
    And B1 buys 250 at market
    And B2 buys 50 at market
    And B3 buys 150 at 199
    And S2 sells 200 at 198
    And S1 sells 300 at market
    And the call ends, with a reference price of 201
    Then the auction fills these, at 198:
      | order | lots |
      | B1    |  250 |
      | B2    |   50 |
      | B3    |  150 |
      | S1    |  300 |
      | S2    |  150 |
    And the only offer is S2 for 50 at 198

  @id-xet-auction-limits-only @XET-auction-price @derived @xetra @call-auction @both-sides
  Scenario: Only limits are candidates, though a tick between them would leave no surplus
    At 199 there is a surplus of 50 to buy, and at 202 one of 80 to sell.

    Given a Xetra share
    When a call starts
    And B1 buys 100 at 202
    And B2 buys 50 at 199
    And S1 sells 100 at 199
    And S2 sells 80 at 202
    And the call ends, with a reference price of 202
    Then the auction fills these, at 199:
      | order | lots |
      | B1    |  100 |
      | S1    |  100 |

Rule: Then the reference price

  @id-xet-auction-4 @XET-auction-price @example @xetra @call-auction @market-orders @resting-market-orders
  Scenario: With a surplus on each side, a reference price at the lower limit gives that limit
    Given a Xetra share
    When a call starts
    And BM buys 100 at market
    And B buys 100 at 199
    And SM sells 100 at market
    And S sells 100 at 202
    And the call ends, with a reference price of 199
    Then the auction fills these, at 199:
      | order | lots |
      | BM    |  100 |
      | SM    |  100 |

  @id-xet-auction-5 @XET-auction-price @example @xetra @call-auction
  Scenario Outline: With no surplus, a reference price beyond the limits gives the nearer one
    Given a Xetra share
    When a call starts
    And B1 buys 300 at 202
    And B2 buys 200 at 201
    And S1 sells 300 at 199
    And S2 sells 200 at 198
    And the call ends, with a reference price of <reference>
    Then the auction fills these, at <price>:
      | order | lots |
      | B1    |  300 |
      | B2    |  200 |
      | S1    |  300 |
      | S2    |  200 |

    Examples:
      | case  | reference | price |
      | above |       202 |   201 |
      | below |       198 |   199 |

  @id-xet-auction-6 @XET-auction-price @XET-auction-fills @example @xetra @call-auction @market-orders @resting-market-orders @both-sides
  Scenario: Market orders alone trade at the reference price, and the surplus goes on
    Given a Xetra share
    When a call starts
    And B buys 900 at market
    And S sells 800 at market
    And the call ends, with a reference price of 200
    Then the auction fills these, at 200:
      | order | lots |
      | B     |  800 |
      | S     |  800 |
    When T sells 100 at 200
    Then the only fill is 100 with B at 200

  @id-xet-auction-narrowed @XET-auction-price @stated @xetra @call-auction @both-sides
  Scenario: The reference price chooses only from the two limits at which the surplus changes sides
    There is a surplus of 100 to buy at 198 and 199, and one of 100 to sell at 201 and 202.

    Given a Xetra share
    When a call starts
    And B1 buys 100 at 202
    And B2 buys 100 at 199
    And S1 sells 100 at 198
    And S2 sells 100 at 201
    And the call ends, with a reference price of 198
    Then the auction fills these, at 199:
      | order | lots |
      | B1    |  100 |
      | S1    |  100 |

  @id-xet-auction-midway @XET-auction-price @derived @xetra @call-auction
  Scenario: Midway between two limits, neither the text nor the chart gives the lower
    Given a Xetra share
    When a call starts
    And B buys 100 at 204
    And S sells 100 at 202
    And the call ends, with a reference price of 203
    Then the auction fills these, at one price from 203 to 204:
      | order | lots |
      | B     |  100 |
      | S     |  100 |

Rule: Two examples contradict the text, and do not bind
  The text gives a reference price between the limits as the price. The chart and these examples give the nearest limit.

  @id-xet-auction-4-between @XET-auction-price @interpretation @reading-auction-reference @xetra @call-auction @market-orders @resting-market-orders
  Scenario: A reference price of 200, between 199 and 202, gives 199
    Given a Xetra share
    When a call starts
    And BM buys 100 at market
    And B buys 100 at 199
    And SM sells 100 at market
    And S sells 100 at 202
    And the call ends, with a reference price of 200
    Then the auction fills these, at 199:
      | order | lots |
      | BM    |  100 |
      | SM    |  100 |

  @id-xet-auction-5-between @XET-auction-price @interpretation @reading-auction-reference @xetra @call-auction
  Scenario: A reference price of 200, midway from 199 to 201, gives 201
    Given a Xetra share
    When a call starts
    And B1 buys 300 at 202
    And B2 buys 200 at 201
    And S1 sells 300 at 199
    And S2 sells 200 at 198
    And the call ends, with a reference price of 200
    Then the auction fills these, at 201:
      | order | lots |
      | B1    |  300 |
      | B2    |  200 |
      | S1    |  300 |
      | S2    |  200 |

Rule: Who fills

  @id-xet-auction-7 @XET-auction-fills @example @xetra @call-auction @hidden-orders @both-sides
  Scenario: A book that does not cross has no auction price, and its hidden order stays unseen
    Given a Xetra share
    When a call starts
    And H buys 80 at 200, hidden
    And B buys 80 at 199
    And S sells 80 at 201
    And the call ends, with a reference price of 200
    Then nothing trades
    And the only bid is B for 80 at 199
    And the only offer is S for 80 at 201

  @id-xet-auction-8 @XET-auction-fills @example @xetra @call-auction @both-sides
  Scenario: At the auction's price, the later order fills in part
    Given a Xetra share
    When a call starts
    And B1 buys 300 at 200
    And B2 buys 300 at 200
    And S sells 400 at 200
    And the call ends, with a reference price of 200
    Then the auction fills these, at 200:
      | order | lots |
      | B1    |  300 |
      | B2    |  100 |
      | S     |  400 |
    And the only bid is B2 for 200 at 200
