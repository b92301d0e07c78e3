Feature: Prices implied out of butterflies and condors
  NYSE Liffe Notice 1/2008, paragraph 10.2, describes a price implied out for two legs only, and prices
  implied in are enough for paragraph 10.3. The reference engine implies out of all three strategies.

  @id-met-butterfly-out @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A butterfly trades in, then out
    The legs imply an offer at 23.10 less 41.90 plus 20.05, which is 1.25.
    Given a butterfly, FLY, of M1, M2 and M3 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M2     | bid   | 20.95 |   20 |
      | C     | M3     | offer | 20.05 |    9 |
    When W buys 1 at 1.24, in FLY
    Then nothing trades
    When X buys 8 at 1.25, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    6 |
      | M3     | X     | C      | 20.05 |    3 |
    When S sells 2 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    4 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-butterfly-out-swapped @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A butterfly trades in, then out (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    3 |
      | B     | M2     | offer | 21.05 |   20 |
      | C     | M3     | bid   | 19.95 |    9 |
    When W sells 1 at 0.76, in FLY
    Then nothing trades
    When X sells 8 at 0.75, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    6 |
      | M3     | C     | X      | 19.95 |    3 |
    When S buys 2 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    4 |
      | M3     | C     | X      | 19.95 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-far-wing @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A price is implied out into the far wing
    X can pay 1.25 less 23.10 plus 41.90, which is 20.05.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
    When R sells 3 at 20.06, in M3
    Then nothing trades
    When S sells 3 at 20.00, in M3
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    6 |
      | M3     | X     | S      | 20.05 |    3 |
    And the book shows what each order has left

  @id-met-butterfly-far-wing-swapped @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A price is implied out into the far wing (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.75 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
    When R buys 3 at 19.94, in M3
    Then nothing trades
    When S buys 3 at 20.00, in M3
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    6 |
      | M3     | S     | X      | 19.95 |    3 |
    And the book shows what each order has left

  @id-met-butterfly-body @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A price is implied out into the body, for pairs of lots
    X can sell the body for half of 23.10 plus 20.05 less 1.25, which is 20.95. The fifth lot has no
    partner.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When W buys 2 at 20.94, in M2
    Then nothing trades
    When W cancels
    And B buys 5 at 20.97, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    4 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-body-swapped @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A price is implied out into the body, for pairs of lots (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.75 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | C     | M3     | bid   | 19.95 |    9 |
    When W sells 2 at 21.06, in M2
    Then nothing trades
    When W cancels
    And B sells 5 at 21.03, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    4 |
      | M3     | C     | X      | 19.95 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-body-fok @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading @fok
  Scenario: A fill-or-kill order in the body cannot take half a butterfly
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When B buys 5 at 20.95, in M2, fill or kill
    Then B is killed
    When D buys 6 at 20.95, in M2, fill or kill
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | D     | X      | 20.95 |    6 |
      | M3     | X     | C      | 20.05 |    3 |
    And the book shows what each order has left

  @id-met-condor-out @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A condor trades in, then out
    The legs imply an offer at 23.10 less 20.95 less 19.98 plus 19.03, which is 1.20.
    Given a condor, CON, of M1, M2, M3 and M4 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
      | C     | M3     | bid   | 19.98 |    9 |
      | D     | M4     | offer | 19.03 |    3 |
    When W buys 1 at 1.19, in CON
    Then nothing trades
    When X buys 8 at 1.20, in CON
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
      | M3     | C     | X      | 19.98 |    3 |
      | M4     | X     | D      | 19.03 |    3 |
    When S sells 2 at 19.00, in M4
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
      | M3     | C     | X      | 19.98 |    2 |
      | M4     | X     | S      | 19.03 |    2 |
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-condor-out-swapped @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: A condor trades in, then out (sides swapped)
    The same working, with every price reflected.
    Given a condor, CON, of M1, M2, M3 and M4 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
      | C     | M3     | offer | 20.02 |    9 |
      | D     | M4     | bid   | 18.97 |    3 |
    When W sells 1 at 0.81, in CON
    Then nothing trades
    When X sells 8 at 0.80, in CON
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
      | M3     | X     | C      | 20.02 |    3 |
      | M4     | D     | X      | 18.97 |    3 |
    When S buys 2 at 19.00, in M4
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    2 |
      | M3     | X     | C      | 20.02 |    2 |
      | M4     | S     | X      | 18.97 |    2 |
    And the book shows what each order has left

  @id-met-condor-last-leg @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: Nothing trades until the last leg arrives, and then a price is implied into each month in turn
    Each arriving order would go further, but trades at the price that the resting ones leave for it.
    Given a condor, CON, of M1, M2, M3 and M4 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | CON    | bid   |  1.20 |    9 |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M2     | bid   | 20.95 |    2 |
      | D     | M4     | offer | 19.03 |    9 |
    When C buys 2 at 20.00, in M3
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
      | M3     | C     | X      | 19.98 |    2 |
      | M4     | X     | D      | 19.03 |    2 |
    When E buys 9 at 19.98, in M3
    Then nothing trades
    When F buys 1 at 21.00, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    1 |
      | M2     | F     | X      | 20.95 |    1 |
      | M3     | E     | X      | 19.98 |    1 |
      | M4     | X     | D      | 19.03 |    1 |
    When G buys 9 at 20.95, in M2
    Then nothing trades
    When H sells 4 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | H      | 23.10 |    4 |
      | M2     | G     | X      | 20.95 |    4 |
      | M3     | E     | X      | 19.98 |    4 |
      | M4     | X     | D      | 19.03 |    4 |
    And the book shows what each order has left

  @id-met-condor-last-leg-swapped @MET-10.3 @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: Nothing trades until the last leg arrives, and then a price is implied into each month in turn (sides swapped)
    The same working, with every price reflected.
    Given a condor, CON, of M1, M2, M3 and M4 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | CON    | offer |  0.80 |    9 |
      | A     | M1     | bid   | 22.90 |    3 |
      | B     | M2     | offer | 21.05 |    2 |
      | D     | M4     | bid   | 18.97 |    9 |
    When C sells 2 at 20.00, in M3
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    2 |
      | M3     | X     | C      | 20.02 |    2 |
      | M4     | D     | X      | 18.97 |    2 |
    When E sells 9 at 20.02, in M3
    Then nothing trades
    When F sells 1 at 21.00, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    1 |
      | M2     | X     | F      | 21.05 |    1 |
      | M3     | X     | E      | 20.02 |    1 |
      | M4     | D     | X      | 18.97 |    1 |
    When G sells 9 at 21.05, in M2
    Then nothing trades
    When H buys 4 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | H     | X      | 22.90 |    4 |
      | M2     | X     | G      | 21.05 |    4 |
      | M3     | X     | E      | 20.02 |    4 |
      | M4     | D     | X      | 18.97 |    4 |
    And the book shows what each order has left

  @id-met-source-shared-in-part @MET-10.2 @interpretation @reading-implied-out-of @priority-pro-rata @strategies @implied-trading
  Scenario: An order behind two implied prices trades once
    B's 5 lots serve the spread and the butterfly alike. X takes 3 at the better price, which leaves Y
    one pair.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | B     | M2     | bid   | 20.95 |    5 |
      | C     | M3     | offer | 20.00 |    9 |
      | X     | SP     | bid   |  2.05 |    3 |
      | Y     | FLY    | bid   |  1.05 |    9 |
    When S sells 9 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.00 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
      | M1     | Y     | S      | 22.95 |    1 |
      | M2     | B     | Y      | 20.95 |    2 |
      | M3     | Y     | C      | 20.00 |    1 |
    And the book shows what each order has left
