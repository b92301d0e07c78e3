Feature: An implied price lasts only as long as the orders behind it
  NYSE Liffe Notice 1/2008, paragraphs 10.1 and 10.2: an implied order is contingent, and trades only if
  the other leg can still trade at the same time. The spread's price is M1 less M2.

Rule: The legs trade together or not at all

  @id-met-source-scarce @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: No more trades than the spread order and the other leg both allow
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots     |
      | X     | SP     | bid  |  2.05 | <spread> |
      | B     | M2     | bid  | 20.95 | <far>    |
    When S sells 7 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    And the book shows what each order has left

    Examples:
      | case      | spread | far |
      | spread    |      3 |   9 |
      | other-leg |      9 |   3 |

  @id-met-source-scarce-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: No more trades than the spread order and the other leg both allow (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots     |
      | X     | SP     | offer |  1.95 | <spread> |
      | B     | M2     | offer | 21.05 | <far>    |
    When S buys 7 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 23.00 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
    And the book shows what each order has left

    Examples:
      | case      | spread | far |
      | spread    |      3 |   9 |
      | other-leg |      9 |   3 |

  @id-met-source-shared @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: An order behind two implied prices trades once
    B's 4 lots could serve the spread or the butterfly. X takes them all at the better price, which leaves
    Y none, whether or not butterflies imply out.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | B     | M2     | bid   | 20.95 |    4 |
      | C     | M3     | offer | 20.00 |    9 |
      | X     | SP     | bid   |  2.05 |    4 |
      | Y     | FLY    | bid   |  1.05 |    9 |
    When S sells 9 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    4 |
      | M2     | B     | X      | 20.95 |    4 |
    And the book shows what each order has left

Rule: An implied price goes, or moves, with its source

  @id-met-source-in-cancelled @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A cancel in either leg ends the price implied in
    Until then it trades.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
    When X buys 2 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    When <source> cancels
    And Y buys 2 at 2.15, in SP
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case | source |
      | near | A      |
      | far  | B      |

  @id-met-source-out-cancelled @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A cancel of either order ends the price implied out
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    9 |
      | B     | M2     | bid  | 20.95 |    9 |
    When S sells 2 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    When <source> cancels
    And T sells 2 at 23.00, in M1
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case      | source |
      | spread    | X      |
      | other-leg | B      |

  @id-met-source-traded @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: When the other leg trades away, the price falls back to the next order there
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    9 |
      | B     | M2     | bid  | 20.95 |    4 |
      | C     | M2     | bid  | 20.90 |    4 |
    When R sells 4 at 20.95, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M2     | B     | R      | 20.95 |    4 |
    When S sells 2 at 23.00, in M1
    Then nothing trades
    When T sells 2 at 22.95, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | T      | 22.95 |    2 |
      | M2     | C     | X      | 20.90 |    2 |
    And the book shows what each order has left

  @id-met-source-traded-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: When the other leg trades away, the price falls back to the next order there (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | offer |  1.95 |    9 |
      | B     | M2     | offer | 21.05 |    4 |
      | C     | M2     | offer | 21.10 |    4 |
    When R buys 4 at 21.05, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M2     | R     | B      | 21.05 |    4 |
    When S buys 2 at 23.00, in M1
    Then nothing trades
    When T buys 2 at 23.05, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | T     | X      | 23.05 |    2 |
      | M2     | X     | C      | 21.10 |    2 |
    And the book shows what each order has left

  @id-met-source-revised @MET-10.1 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @revise
  Scenario: A revision that reaches an implied price trades like a new order
    First the spread order is revised, then an outright.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M1     | offer | 23.30 |    4 |
      | C     | M2     | bid   | 20.95 |    9 |
      | X     | SP     | bid   |  2.05 |    9 |
    When X revises to a price of 2.15
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | C     | X      | 20.95 |    3 |
    When B revises to a price of 23.05
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | B      | 23.10 |    4 |
      | M2     | C     | X      | 20.95 |    4 |
    And the book shows what each order has left

  @id-met-source-revised-swapped @MET-10.1 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @revise
  Scenario: A revision that reaches an implied price trades like a new order (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    3 |
      | B     | M1     | bid   | 22.70 |    4 |
      | C     | M2     | offer | 21.05 |    9 |
      | X     | SP     | offer |  1.95 |    9 |
    When X revises to a price of 1.85
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | C      | 21.05 |    3 |
    When B revises to a price of 22.95
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | B     | X      | 22.90 |    4 |
      | M2     | X     | C      | 21.05 |    4 |
    And the book shows what each order has left
