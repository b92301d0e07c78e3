Feature: Implied trading in condors
  NYSE Liffe Notice 1/2008, paragraph 10.3. The buyer of a condor buys M1 and M4, and sells M2 and M3.
  Its price is M1 less M2 less M3 plus M4.

Rule: Condors have implied trading in all four futures

  @id-met-condor @MET-10.3 @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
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

  @id-met-condor-swapped @MET-10.3 @MET-10.2 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A condor trades in, then out (sides swapped)
    The same working, with every price reflected.
    Given a condor, CON, of M1, M2, M3 and M4 in <contract>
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

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: All four legs trade, or none

  @id-met-condor-last-leg @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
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

  @id-met-condor-last-leg-swapped @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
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
