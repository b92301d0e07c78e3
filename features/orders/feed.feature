Feature: The depth feed
  The suite holds the feed against the book before each action below, as well as where a step states it.

Rule: Each entry is the new shown total at one price, and 0 removes the price

  @id-ord-feed @ORD-feed @foundation @depth-feed @each-algorithm @both-sides
  Scenario: Orders rest, fill in part, are swept and are cancelled
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    9 |
      | B     | 100.25 |    4 |
      | C     | 100.25 |    5 |
      | D     | 100.75 |    6 |
      | E     | 100.75 |    7 |
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    7 |
      | offer | 100.25 |    9 |
      | offer | 100.75 |   13 |
    When U buys 20 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    7 |
      | B     | 100.25 |    4 |
      | C     | 100.25 |    5 |
    When D cancels
    Then the feed shows:
      | side  | price  | lots |
      | bid   | 100.25 |    4 |
      | offer | 100.00 |    0 |
      | offer | 100.25 |    0 |
      | offer | 100.75 |    7 |

  @id-ord-feed-deep @ORD-feed @foundation @depth-feed @price-time @both-sides
  Scenario: It covers prices far from the best, and a price that comes back with the total that it had
    Given a price-time future with a tick of 0.25
    And 30 offers of 2 lots each one tick apart from 100.00
    When T buys 60 at 107.25
    Then every resting order fills wholly at its own price
    When A sells 2 at 100.00
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    2 |

  @id-ord-feed-revised @ORD-feed @foundation @depth-feed @revise @price-time @both-sides
  Scenario: A revision changes the total at its price, or at both of its prices
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
      | B     | 100.25 |    4 |
    When N buys 3 at 99.75
    And A revises to 6 lots
    And B revises to 8 lots
    And A revises to a price of 100.50
    Then the feed shows:
      | side  | price  | lots |
      | bid   |  99.75 |    3 |
      | offer | 100.25 |    8 |
      | offer | 100.50 |    6 |
    When N revises to a price of 100.25
    Then the only fill is 3 with B at 100.25
    And the feed shows:
      | side  | price  | lots |
      | bid   |  99.75 |    0 |
      | offer | 100.25 |    5 |
      | offer | 100.50 |    6 |

  @id-ord-feed-markets @ORD-feed @foundation @depth-feed @price-time @both-sides
  Scenario: Each instrument has its own totals
    Given a price-time future
    And another market, M, in a price-time future
    When A sells 5 at 100.00
    And B sells 7 at 100.00, in M
    And C sells 2 at 100.00, in M
    And B cancels
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    5 |
    And the feed for M shows:
      | side  | price  | lots |
      | offer | 100.00 |    2 |

Rule: It has only what the book shows

  @id-ord-feed-refused @ORD-feed @foundation @depth-feed @price-time @both-sides
  Scenario: An order that is refused leaves no trace
    Given a price-time future with a tick of 0.25
    When A sells 5 at 100.00
    And B sells 7 at 100.10
    Then B is refused
    When C sells 7 at 100.25
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    5 |
      | offer | 100.25 |    7 |

  @id-ord-feed-ioc @ORD-feed @foundation @depth-feed @ioc @price-time @both-sides
  Scenario: Nor does the unfilled part of an immediate order
    Given a price-time future
    When A sells 5 at 100.00
    And B sells 4 at 100.25
    And T buys 8 at 100.00, immediate or cancel
    Then the only fill is 5 with A at 100.00
    And 3 lots of T are cancelled
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.25 |    4 |

  @id-ord-feed-ioc-beside @ORD-feed @foundation @depth-feed @ioc @price-time @both-sides
  Scenario: An immediate order that fills nothing leaves the total of the orders at its price alone
    Given a price-time future
    When A buys 5 at 100.00
    And T buys 8 at 100.00, immediate or cancel
    Then T is killed
    And the feed shows:
      | side | price  | lots |
      | bid  | 100.00 |    5 |

  @id-ord-feed-iceberg @ORD-feed @foundation @depth-feed @iceberg @price-time @both-sides
  Scenario: An iceberg counts for its shown part, and then for its refill
    Given a price-time future
    When A sells 50 at 100.00, showing 10
    And T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |    6 |
    When U buys 6 at 100.00
    Then the only fill is 6 with A at 100.00
    And the feed shows:
      | side  | price  | lots |
      | offer | 100.00 |   10 |

  @id-ord-feed-hidden @ORD-feed @foundation @depth-feed @hidden-orders @price-time @both-sides
  Scenario: A hidden order counts for nothing, when it rests, trades or is cancelled
    Given a price-time future
    When A sells 5 at 100.25
    And G sells 7 at 100.25, hidden
    And H sells 9 at 100.00, hidden
    And T buys 2 at 100.00
    Then the only fill is 2 with H at 100.00
    When G cancels
    Then the feed shows:
      | side  | price  | lots |
      | offer | 100.25 |    5 |
