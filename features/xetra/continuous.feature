Feature: Continuous trading
  The examples of pages 50 to 73, under the document's own numbers.

Rule: Against a limit order, the price is that order's

  @id-xet-limit-price @XET-time @example @xetra
  Scenario Outline: The incoming order's own limit does not matter
    Given a Xetra share
    When L <rests> 6000 at <price>
    And T <takes> 6000 at <limit>
    Then the only fill is 6000 with L at <price>
    And the book is empty

    @market-orders
    Examples:
      | case | rests | price | takes | limit  |
      |    2 | buys  |   200 | sells | market |
      |    3 | sells |   200 | buys  | market |

    Examples:
      | case | rests | price | takes | limit |
      |   18 | buys  |   199 | sells |   198 |
      |   19 | sells |   199 | buys  |   200 |

  @id-xet-limit-rests @XET-time @example @xetra
  Scenario: Examples 20 and 27. A limit order that cannot trade rests
    Given a Xetra share
    When A buys 6000 at 200
    Then the only bid is A for 6000 at 200
    When A cancels
    And B buys 6000 at 199
    And S sells 6000 at 200
    Then the only bid is B for 6000 at 199
    And the only offer is S for 6000 at 200

  @id-xet-priority @XET-priority @XET-time @stated @xetra @revise @both-sides
  Scenario Outline: Only a smaller size keeps an order's place
    Given a Xetra share
    When A sells 100 at <first>
    And B sells 100 at 200
    And A revises to <change>
    And T buys 50 at 200
    Then the only fill is 50 with <filled> at 200

    Examples:
      | case      | first | change         | filled |
      | smaller   |   200 | 99 lots        | A      |
      | larger    |   200 | 101 lots       | B      |
      | new-limit |   201 | a price of 200 | B      |

Rule: A market order rests, and trades as near the reference price as the limits allow

  @id-xet-market-rests @XET-market-orders @example @xetra @market-orders @resting-market-orders @both-sides
  Scenario: Example 8. In an empty book it rests
    Given a Xetra share
    When M buys 6000 at market
    Then M is accepted
    When M cancels
    Then 6000 lots of M are cancelled

  @id-xet-market-alone @XET-market-orders @example @xetra @market-orders @resting-market-orders
  Scenario Outline: Against a market order alone
    Given a Xetra share
    And the last trade was at 200
    When M <rests> 6000 at market
    And T <takes> 6000 at <limit>
    Then the only fill is 6000 with M at <price>
    And the book is empty

    Examples:
      | case | rests | takes | limit  | price |
      |    1 | buys  | sells | market |   200 |
      |   14 | buys  | sells |    195 |   200 |
      |   15 | buys  | sells |    203 |   203 |
      |   16 | sells | buys  |    203 |   200 |
      |   17 | sells | buys  |    199 |   199 |

  @id-xet-market-and-limit @XET-market-orders @example @xetra @market-orders @resting-market-orders
  Scenario Outline: Against a market order with a limit order behind it
    Given a Xetra share
    And the last trade was at <reference>
    When L <rests> 1000 at <behind>
    And M <rests> 6000 at market
    And T <takes> 6000 at <limit>
    Then the only fill is 6000 with M at <price>
    And the book shows what each order has left

    Examples:
      | case | rests | behind | takes | limit  | reference | price |
      |    4 | buys  |    195 | sells | market |       200 |   200 |
      |    5 | buys  |    202 | sells | market |       200 |   202 |
      |    6 | sells |    202 | buys  | market |       200 |   200 |
      |    7 | sells |    202 | buys  | market |       203 |   202 |
      |   21 | buys  |    196 | sells |    195 |       200 |   200 |
      |   22 | buys  |    202 | sells |    199 |       200 |   202 |
      |   23 | buys  |    202 | sells |    203 |       200 |   203 |
      |   24 | sells |    202 | buys  |    203 |       200 |   200 |
      |   25 | sells |    202 | buys  |    200 |       201 |   200 |
      |   26 | sells |    199 | buys  |    203 |       200 |   199 |

  @id-xet-market-in-part @XET-market-orders @example @xetra @market-orders @resting-market-orders @both-sides
  Scenario: A market order that fills in part stays
    Given a Xetra share
    And the last trade was at 200
    When M buys 6000 at market
    And L buys 1000 at 202
    And T sells 1000 at 203
    Then the only fill is 1000 with M at 203
    When M cancels
    Then 5000 lots of M are cancelled

  @id-xet-market-queue @XET-market-orders @derived @xetra @market-orders @resting-market-orders @both-sides
  Scenario: What is left of a market order rests, market orders go by time, and each trade moves the reference price
    Given a Xetra share
    And the last trade was at 200
    When A sells 100 at 201
    And M buys 300 at market
    Then the only fill is 100 with A at 201
    When N buys 400 at market
    And L buys 500 at 198
    And T sells 300 at 197
    Then the only fills are:
      | order | price | lots |
      | M     |   201 |  200 |
      | N     |   201 |  100 |
    When U sells 400 at 197
    Then the only fills are:
      | order | price | lots |
      | N     |   201 |  300 |
      | L     |   198 |  100 |

Rule: Market-to-limit orders

  @id-xet-to-limit @XET-market-to-limit @example @xetra @market-to-limit
  Scenario Outline: It trades at the best opposite limit
    Given a Xetra share
    When L <rests> 6000 at 200
    And T <takes> 6000 at market, to limit
    Then the only fill is 6000 with L at 200

    Examples:
      | case | rests | takes |
      |   10 | buys  | sells |
      |   11 | sells | buys  |

  @id-xet-to-limit-rests @XET-market-to-limit @example @xetra @market-to-limit @both-sides
  Scenario: What is left rests at that limit
    Given a Xetra share
    When A buys 1000 at 203
    And B buys 1000 at 202
    And T sells 3000 at market, to limit
    Then the only fill is 1000 with A at 203
    And the only offer is T for 2000 at 203

  @id-xet-to-limit-empty @XET-market-to-limit @example @xetra @market-to-limit @both-sides
  Scenario: Example 13. It is refused if the other side is empty
    Given a Xetra share
    When X sells 6000 at market, to limit
    Then X is killed

  @id-xet-to-limit-market @XET-market-to-limit @example @xetra @market-to-limit @market-orders @resting-market-orders @both-sides
  Scenario: Examples 9 and 12. It is refused if that side holds a market order, even with a limit behind
    Given a Xetra share
    And the last trade was at 200
    When M buys 6000 at market
    And X sells 6000 at market, to limit
    Then X is killed
    When L buys 5000 at 199
    And Y sells 6000 at market, to limit
    Then Y is killed

Rule: Hidden orders

  @id-xet-hidden-behind @XET-hidden @example @xetra @hidden-orders @market-orders @both-sides
  Scenario: A later order that shows goes first
    Given a Xetra share
    When H buys 6000 at 200, hidden
    And B buys 4000 at 200
    And T sells 4000 at market
    Then the only fill is 4000 with B at 200

  @id-xet-hidden-price @XET-hidden @example @xetra @hidden-orders @market-orders @both-sides
  Scenario: A hidden order goes before a worse price
    Given a Xetra share
    When H buys 6000 at 200, hidden
    And B buys 1000 at 199
    And T sells 6000 at market
    Then the only fill is 6000 with H at 200

  @id-xet-hidden-iceberg @XET-hidden @stated @xetra @hidden-orders @iceberg @both-sides
  Scenario: All of a later iceberg goes first too
    Given a Xetra share
    When H buys 6000 at 200, hidden
    And B buys 3000 at 200, showing 1000
    And T sells 3500 at 200
    Then the only fills are:
      | order | price | lots |
      | B     |   200 | 3000 |
      | H     |   200 |  500 |

Rule: Icebergs

  @id-xet-iceberg-example @XET-iceberg @example @xetra @iceberg @market-orders @both-sides
  Scenario: Two icebergs and a limit order, in six steps
    Given a Xetra share
    When B1 buys 6000 at 202
    And B2 buys 2000 at 201
    And S sells 500 at 203
    And I1 sells 50000 at 201, showing 10000
    Then the only fills are:
      | order | price | lots |
      | B1    |   202 | 6000 |
      | B2    |   201 | 2000 |
    And the offers are:
      | order | price | lots | hidden |
      | I1    |   201 | 2000 |  40000 |
      | S     |   203 |  500 |      0 |
    When M1 buys 5000 at market
    Then the only fill is 5000 with I1 at 201
    When I2 sells 30000 at 201, showing 5000
    Then the offers are:
      | order | price | lots | hidden |
      | I1    |   201 | 7000 |  30000 |
      | I2    |   201 | 5000 |  25000 |
      | S     |   203 |  500 |      0 |
    When M2 buys 14000 at market
    Then the only fills are:
      | order | price | lots |
      | I1    |   201 | 7000 |
      | I2    |   201 | 5000 |
      | I1    |   201 | 2000 |
    When L sells 2000 at 201
    Then the offers are:
      | order | price | lots | hidden |
      | I1    |   201 | 8000 |  20000 |
      | I2    |   201 | 5000 |  20000 |
      | L     |   201 | 2000 |      0 |
      | S     |   203 |  500 |      0 |
    When M3 buys 23000 at market
    Then the only fills are:
      | order | price | lots |
      | I1    |   201 | 8000 |
      | I2    |   201 | 5000 |
      | L     |   201 | 2000 |
      | I1    |   201 | 8000 |
    And the offers are:
      | order | price | lots | hidden |
      | I1    |   201 | 2000 |  10000 |
      | I2    |   201 | 5000 |  15000 |
      | S     |   203 |  500 |      0 |

  @id-xet-iceberg-behind @XET-iceberg @stated @xetra @iceberg @both-sides
  Scenario: A new peak goes behind an order that came later
    Given a Xetra share
    When I sells 3000 at 201, showing 1000
    And L sells 2000 at 201
    And T buys 1000 at 201
    Then the only fill is 1000 with I at 201
    When U buys 500 at 201
    Then the only fill is 500 with L at 201

Rule: The volatility interruption
  No event tells of it. It shows in that an order which crosses no longer trades.

  @id-xet-interruption-example @XET-interruption @example @xetra @volatility-interruption @call-auction @market-orders @resting-market-orders
  Scenario: A trade at 220 would be over 2% from 200, so the order rests and an auction begins
    Given a Xetra share with a corridor of 0.02
    And the last trade was at 200
    When M buys 6000 at market
    And L buys 1000 at 202
    And S sells 1000 at 220
    Then nothing trades
    And the only offer is S for 1000 at 220
    When T sells 500 at 202
    Then nothing trades
    When T cancels
    And the call ends, with a reference price of 200
    Then the auction fills these, at 220:
      | order | lots |
      | M     | 1000 |
      | S     | 1000 |

  @id-xet-interruption-sweep @XET-interruption @stated @xetra @volatility-interruption @call-auction
  Scenario Outline: An order trades up to the edge, and the corridor does not move until it is done
    Given a Xetra share with a corridor of 0.02
    And the last trade was at 200
    When A <rests> 100 at <edge>
    And B <rests> 100 at <beyond>
    And T <takes> 300 at <beyond>
    Then the only fill is 100 with A at <edge>
    When C <rests> 50 at <beyond>
    Then nothing trades
    When the call ends, with a reference price of <edge>
    Then the auction fills these, at <beyond>:
      | order | lots |
      | B     |  100 |
      | C     |   50 |
      | T     |  150 |

    Examples:
      | case | rests | takes | edge | beyond |
      | up   | sells | buys  |  204 | 204.01 |
      | down | buys  | sells |  196 | 195.99 |

  @id-xet-interruption-moves @XET-interruption @stated @xetra @volatility-interruption
  Scenario: The corridor then lies around the new last price
    Given a Xetra share with a corridor of 0.02
    And the last trade was at 200
    And the last trade was at 204
    When A sells 100 at 208.08
    And T buys 100 at 208.08
    Then the only fill is 100 with A at 208.08

  @id-xet-interruption-fok @XET-interruption @derived @xetra @volatility-interruption @fok
  Scenario: A fill-or-kill order that would go beyond it is killed, and trading goes on
    The text makes such an order the exception to its rule that an order trades in part and then interrupts.

    Given a Xetra share with a corridor of 0.02
    And the last trade was at 200
    When A sells 100 at 204
    And B sells 100 at 205
    And X buys 200 at 205, fill or kill
    Then X is killed
    When T buys 100 at 204
    Then the only fill is 100 with A at 204
