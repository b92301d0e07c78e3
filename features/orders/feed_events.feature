Feature: The depth feed, when the engine itself changes the book

Rule: The feed equals the book after every request of any kind

  @id-ord-feed-prevention @ORD-feed @foundation @depth-feed @stp-decrement @price-time @both-sides
  Scenario: Self-trade prevention ends one order and reduces another
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    3 | for trader X |
      | B     | 100.25 |    9 | for trader X |
    When N buys 7 at 100.25, for trader X, on a self-trade decrement
    Then N ends with 7 lots unfilled
    And A ends with 3 lots unfilled
    And 4 lots are taken off B
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    0 |
      | offer | 100.25 |    5 |

  @id-ord-feed-expiry @ORD-feed @foundation @depth-feed @gtd @price-time @both-sides
  Scenario: An order expires
    Given a price-time future
    When A sells 5 at 100.00, good for 10 seconds
    And B sells 4 at 100.00
    And 11 seconds pass
    Then 5 lots of A expire
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    4 |

  @id-ord-feed-stop @ORD-feed @foundation @depth-feed @stop-limit @price-time @both-sides
  Scenario: A stop-limit order waits unseen, goes off and comes to rest
    Given a price-time future
    And the last trade was at 100.00
    When M buys 9 at 100.75, triggered at 100.25
    And A sells 3 at 100.50
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.50 |    3 |
    When T buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.50 |    1 |
      | M     | A      | 100.50 |    2 |
    And the feed shows:
      | side  | price  | lots |
      | bid   | 100.75 |    7 |
      | offer | 100.50 |    0 |

  @id-ord-feed-peg @ORD-feed @foundation @depth-feed @following-pegs @price-time @both-sides
  Scenario: A following peg moves
    Given a price-time future
    When A buys 5 at 100.00
    And P buys 3, following its own side
    Then P is priced at 100.00
    When B buys 4 at 100.25
    Then P is priced at 100.25
    And the feed shows:
      | side | price  | lots |
      | bid  | 100.25 |    7 |
      | bid  | 100.00 |    5 |

  @id-ord-feed-auction @ORD-feed @foundation @depth-feed @call-auction @price-time @both-sides
  Scenario: A book crosses in a call, and the auction clears it
    Given a price-time future
    When a call starts
    And A buys 9 at 100.25
    And B sells 4 at 100.00
    And C sells 2 at 100.25
    Then the feed shows:
      | side  | price  | lots |
      | bid   | 100.25 |    9 |
      | offer | 100.00 |    4 |
      | offer | 100.25 |    2 |
    When the call ends, with a reference price of 100.25
    Then the auction fills these, at 100.25:
      | order | lots |
      | A     |    6 |
      | B     |    4 |
      | C     |    2 |
    And the feed shows:
      | side | price  | lots |
      | bid  | 100.25 |    3 |

  @id-ord-feed-restart @ORD-feed @foundation @depth-feed @recovery @price-time @both-sides
  Scenario: After a restart, the totals still count the earlier orders
    Given a price-time future
    When A sells 5 at 100.00
    And B sells 6 at 100.25
    And the engine restarts
    And C sells 4 at 100.00
    And B cancels
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    9 |
      | offer | 100.25 |    0 |
