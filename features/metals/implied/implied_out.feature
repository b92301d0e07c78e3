Feature: Prices implied out
  NYSE Liffe Notice 1/2008, paragraph 10.2. M1 is the nearest month. A calendar spread's price is M1
  less M2. The resting orders trade at their own prices, so the legs add up to the spread order's price.

Rule: A strategy order and an outright make a price in the other leg

  @id-met-out-near @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An order in the near month trades at the implied price, and not a tick short of it
    X can pay 2.05 more for M1 than B pays for M2, which is 23.00.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    9 |
      | B     | M2     | bid  | 20.95 |    8 |
    When R sells 4 at 23.01, in M1
    Then nothing trades
    When S sells 4 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    4 |
      | M2     | B     | X      | 20.95 |    4 |
    When T sells 3 at 22.50, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | T      | 23.00 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    And the book shows what each order has left

  @id-met-out-near-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An order in the near month trades at the implied price, and not a tick short of it (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | offer |  1.95 |    9 |
      | B     | M2     | offer | 21.05 |    8 |
    When R buys 4 at 22.99, in M1
    Then nothing trades
    When S buys 4 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 23.00 |    4 |
      | M2     | X     | B      | 21.05 |    4 |
    When T buys 3 at 23.50, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | T     | X      | 23.00 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
    And the book shows what each order has left

  @id-met-out-far @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An order in the far month does likewise
    X can sell M2 for 2.05 less than A asks for M1, which is 21.05.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | bid   |  2.05 |    9 |
      | A     | M1     | offer | 23.10 |    8 |
    When B buys 4 at 21.04, in M2
    Then nothing trades
    When C buys 4 at 21.05, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    4 |
      | M2     | C     | X      | 21.05 |    4 |
    When D buys 3 at 21.50, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | D     | X      | 21.05 |    3 |
    And the book shows what each order has left

  @id-met-out-far-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An order in the far month does likewise (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | offer |  1.95 |    9 |
      | A     | M1     | bid   | 22.90 |    8 |
    When B sells 4 at 20.96, in M2
    Then nothing trades
    When C sells 4 at 20.95, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    4 |
      | M2     | X     | C      | 20.95 |    4 |
    When D sells 3 at 20.50, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | D      | 20.95 |    3 |
    And the book shows what each order has left

Rule: An implied price trades when it is better than the outright's

  @id-met-out-better @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: It trades after a better order, and before a worse one
    Given a calendar spread, SP, of M1 and M2 in mini gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | P     | M1     | bid  | 23.01 |    2 |
      | Q     | M1     | bid  | 22.99 |    9 |
      | X     | SP     | bid  |  2.05 |    4 |
      | B     | M2     | bid  | 20.95 |    9 |
    When S sells 3 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | P     | S      | 23.01 |    2 |
      | M1     | X     | S      | 23.00 |    1 |
      | M2     | B     | X      | 20.95 |    1 |
    When T sells 5 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | T      | 23.00 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
      | M1     | Q     | T      | 22.99 |    2 |
    And the book shows what each order has left

  @id-met-out-better-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: It trades after a better order, and before a worse one (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in mini gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | M1     | offer | 22.99 |    2 |
      | Q     | M1     | offer | 23.01 |    9 |
      | X     | SP     | offer |  1.95 |    4 |
      | B     | M2     | offer | 21.05 |    9 |
    When S buys 3 at 23.10, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | P      | 22.99 |    2 |
      | M1     | S     | X      | 23.00 |    1 |
      | M2     | X     | B      | 21.05 |    1 |
    When T buys 5 at 23.10, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | T     | X      | 23.00 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
      | M1     | T     | Q      | 23.01 |    2 |
    And the book shows what each order has left

  @id-met-out-two-strategies @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Of two strategies that imply a price in one month, the better trades first
    X implies 23.00 through M2, and Y implies 23.02 through M3.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a calendar spread, SP3, of M1 and M3 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    4 |
      | B     | M2     | bid  | 20.95 |    4 |
      | Y     | SP3    | bid  |  3.12 |    4 |
      | C     | M3     | bid  | 19.90 |    4 |
    When S sells 6 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | Y     | S      | 23.02 |    4 |
      | M3     | C     | Y      | 19.90 |    4 |
      | M1     | X     | S      | 23.00 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    And the book shows what each order has left

  @id-met-out-two-strategies-swapped @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Of two strategies that imply a price in one month, the better trades first (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a calendar spread, SP3, of M1 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | offer |  1.95 |    4 |
      | B     | M2     | offer | 21.05 |    4 |
      | Y     | SP3    | offer |  2.88 |    4 |
      | C     | M3     | offer | 20.10 |    4 |
    When S buys 6 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | Y      | 22.98 |    4 |
      | M3     | Y     | C      | 20.10 |    4 |
      | M1     | S     | X      | 23.00 |    2 |
      | M2     | X     | B      | 21.05 |    2 |
    And the book shows what each order has left

  @id-met-out-priority @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: The best strategy order goes first, and the other leg is shared by its own priority
    B betters the market with 10 lots, so it holds the flag.
    Given a calendar spread, SP, of M1 and M2 in mini silver
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | Y     | SP     | bid  |  2.04 |   20 |
      | X     | SP     | bid  |  2.05 |   20 |
      | W     | M2     | bid  | 20.90 |    1 |
      | B     | M2     | bid  | 20.95 |   10 |
      | C     | M2     | bid  | 20.95 |   90 |
    When S sells 16 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |   16 |
      | M2     | B     | X      | 20.95 |   10 |
      | M2     | C     | X      | 20.95 |    6 |
    And the book shows what each order has left

  @id-met-out-priority-swapped @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: The best strategy order goes first, and the other leg is shared by its own priority (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in mini silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | Y     | SP     | offer |  1.96 |   20 |
      | X     | SP     | offer |  1.95 |   20 |
      | W     | M2     | offer | 21.10 |    1 |
      | B     | M2     | offer | 21.05 |   10 |
      | C     | M2     | offer | 21.05 |   90 |
    When S buys 16 at 23.10, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 23.00 |   16 |
      | M2     | X     | B      | 21.05 |   10 |
      | M2     | X     | C      | 21.05 |    6 |
    And the book shows what each order has left

  @id-met-out-shared @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Strategy orders at one price share by size, and each trades both its legs
    The trading priority of paragraph 7.2 applies. X is under the threshold, so nobody holds the flag.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    6 |
      | Y     | SP     | bid  |  2.05 |   18 |
      | B     | M2     | bid  | 20.95 |    9 |
    When S sells 8 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    2 |
      | M1     | Y     | S      | 23.00 |    6 |
      | M2     | B     | X      | 20.95 |    2 |
      | M2     | B     | Y      | 20.95 |    6 |
    And the book shows what each order has left
