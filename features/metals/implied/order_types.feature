Feature: Immediate orders and icebergs against implied prices
  NYSE Liffe Notice 1/2008, paragraphs 10.1 and 10.2. An implied price can be traded, so each kind of
  order treats it as it would any other. The spread's price is M1 less M2.

Rule: A fill-or-kill order counts implied volume, once and within its limit

  @id-met-implied-fok-in @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading @fok
  Scenario: A spread order counts explicit and implied lots together
    Within the limit there are 2 explicit lots and 5 implied, since C has only 5.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | SP     | offer |  2.16 |    2 |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M1     | offer | 23.12 |    9 |
      | C     | M2     | bid   | 20.95 |    5 |
      | D     | M2     | bid   | 20.94 |    9 |
    When X buys 8 at 2.17, in SP, fill or kill
    Then X is killed
    When Y buys 7 at 2.17, in SP, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | Y     | P      |  2.16 |    2 |
      | M1     | Y     | A      | 23.10 |    3 |
      | M1     | Y     | B      | 23.12 |    2 |
      | M2     | C     | Y      | 20.95 |    5 |
    And the book shows what each order has left

  @id-met-implied-fok-in-swapped @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading @fok
  Scenario: A spread order counts explicit and implied lots together (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | SP     | bid   |  1.84 |    2 |
      | A     | M1     | bid   | 22.90 |    3 |
      | B     | M1     | bid   | 22.88 |    9 |
      | C     | M2     | offer | 21.05 |    5 |
      | D     | M2     | offer | 21.06 |    9 |
    When X sells 8 at 1.83, in SP, fill or kill
    Then X is killed
    When Y sells 7 at 1.83, in SP, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | P     | Y      |  1.84 |    2 |
      | M1     | A     | Y      | 22.90 |    3 |
      | M1     | B     | Y      | 22.88 |    2 |
      | M2     | Y     | C      | 21.05 |    5 |
    And the book shows what each order has left

  @id-met-implied-fok-out @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @fok
  Scenario: An outright order does not count the other leg twice
    X and Y both need B's 5 lots. With P's 2, that makes 7.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | P     | M1     | bid  | 22.98 |    2 |
      | X     | SP     | bid  |  2.05 |    4 |
      | Y     | SP     | bid  |  2.04 |    4 |
      | B     | M2     | bid  | 20.95 |    5 |
    When S sells 8 at 22.98, in M1, fill or kill
    Then S is killed
    When T sells 7 at 22.98, in M1, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | T      | 23.00 |    4 |
      | M2     | B     | X      | 20.95 |    4 |
      | M1     | Y     | T      | 22.99 |    1 |
      | M2     | B     | Y      | 20.95 |    1 |
      | M1     | P     | T      | 22.98 |    2 |
    And the book shows what each order has left

  @id-met-implied-fok-out-swapped @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @fok
  Scenario: An outright order does not count the other leg twice (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | M1     | offer | 23.02 |    2 |
      | X     | SP     | offer |  1.95 |    4 |
      | Y     | SP     | offer |  1.96 |    4 |
      | B     | M2     | offer | 21.05 |    5 |
    When S buys 8 at 23.02, in M1, fill or kill
    Then S is killed
    When T buys 7 at 23.02, in M1, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | T     | X      | 23.00 |    4 |
      | M2     | X     | B      | 21.05 |    4 |
      | M1     | T     | Y      | 23.01 |    1 |
      | M2     | Y     | B      | 21.05 |    1 |
      | M1     | T     | P      | 23.02 |    2 |
    And the book shows what each order has left

Rule: Other immediate orders take implied prices too

  @id-met-implied-ioc @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading @ioc
  Scenario: An immediate-or-cancel spread order loses only what did not trade
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M2     | bid   | 20.95 |    9 |
    When X buys 8 at 2.15, in SP, immediate or cancel
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    And 5 lots of X are cancelled
    And the book shows what each order has left

  @id-met-implied-market @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @market-orders
  Scenario: A market order takes the implied price when it is the best
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | P     | M1     | bid  | 22.99 |    9 |
      | X     | SP     | bid  |  2.05 |    4 |
      | B     | M2     | bid  | 20.95 |    9 |
    When S sells 6 at market, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    4 |
      | M2     | B     | X      | 20.95 |    4 |
      | M1     | P     | S      | 22.99 |    2 |
    And the book shows what each order has left

  @id-met-implied-market-swapped @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @market-orders
  Scenario: A market order takes the implied price when it is the best (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | M1     | offer | 23.01 |    9 |
      | X     | SP     | offer |  1.95 |    4 |
      | B     | M2     | offer | 21.05 |    9 |
    When S buys 6 at market, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 23.00 |    4 |
      | M2     | X     | B      | 21.05 |    4 |
      | M1     | S     | P      | 23.01 |    2 |
    And the book shows what each order has left

Rule: An iceberg stands behind an implied price through its refills

  @id-met-implied-iceberg @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading @iceberg
  Scenario: Hidden lots in a leg trade before a worse price
    Each refill renews the implied offer at 2.15, which is better than P's.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots | terms     |
      | P     | SP     | offer |  2.16 |    9 |           |
      | A     | M1     | offer | 23.10 |   20 | showing 5 |
      | B     | M2     | bid   | 20.95 |   30 |           |
    When X buys 12 at 2.16, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |   12 |
      | M2     | B     | X      | 20.95 |   12 |
    And the offers in M1 are:
      | order | price | lots | hidden |
      | A     | 23.10 |    3 |      5 |
    And the bids in M2 are:
      | order | price | lots |
      | B     | 20.95 |   18 |
    And the offers in SP are:
      | order | price | lots |
      | P     |  2.16 |    9 |

  @id-met-implied-iceberg-swapped @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading @iceberg
  Scenario: Hidden lots in a leg trade before a worse price (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots | terms     |
      | P     | SP     | bid   |  1.84 |    9 |           |
      | A     | M1     | bid   | 22.90 |   20 | showing 5 |
      | B     | M2     | offer | 21.05 |   30 |           |
    When X sells 12 at 1.84, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |   12 |
      | M2     | X     | B      | 21.05 |   12 |
    And the bids in M1 are:
      | order | price | lots | hidden |
      | A     | 22.90 |    3 |      5 |
    And the offers in M2 are:
      | order | price | lots |
      | B     | 21.05 |   18 |
    And the bids in SP are:
      | order | price | lots |
      | P     |  1.84 |    9 |

  @id-met-implied-iceberg-fok @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @iceberg @fok
  Scenario: A fill-or-kill order counts the hidden lots of the other leg
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots | terms     |
      | X     | SP     | bid  |  2.05 |   30 |           |
      | B     | M2     | bid  | 20.95 |   20 | showing 5 |
    When S sells 21 at 23.00, in M1, fill or kill
    Then S is killed
    When T sells 20 at 23.00, in M1, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | T      | 23.00 |   20 |
      | M2     | B     | X      | 20.95 |   20 |
    And the book shows what each order has left

  @id-met-implied-iceberg-arrives @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @iceberg
  Scenario: An arriving iceberg trades its hidden lots with an implied price
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |   15 |
      | B     | M2     | bid  | 20.95 |   30 |
    When S sells 25 at 23.00, in M1, showing 5
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |   15 |
      | M2     | B     | X      | 20.95 |   15 |
    And the offers in M1 are:
      | order | price | lots | hidden |
      | S     | 23.00 |    5 |      5 |
    And the bids in M2 are:
      | order | price | lots |
      | B     | 20.95 |   15 |
    And the book in SP is empty
