Feature: Implied trading in condors
  NYSE Liffe Notice 1/2008, paragraph 10.3. The buyer of a condor buys M1 and M4, and sells M2 and M3.
  Its price is M1 less M2 less M3 plus M4.

Rule: Condors have implied trading in all four futures

  @id-met-condor @MET-10.3 @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A condor trades with the price that its legs imply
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
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-condor-swapped @MET-10.3 @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A condor trades with the price that its legs imply (sides swapped)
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
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: All four legs trade, or none
  Whether a resting condor implies prices out is open.

  @id-met-condor-leg-arrives @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: A resting condor trades in every leg and within its limit, or not at all
    X needs 23.10 less 20.95 plus 19.03 less 1.20, which is 19.98.
    Given a condor, CON, of M1, M2, M3 and M4 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | CON    | bid   |  1.20 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
      | D     | M4     | offer | 19.03 |    9 |
    When R buys 2 at 19.97, in M3
    Then nothing trades
    When R cancels
    And S buys 2 at 19.98, in M3
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
      | M3     | S     | X      | 19.98 |    2 |
      | M4     | X     | D      | 19.03 |    2 |
    And the book shows what each order has left

  @id-met-condor-leg-arrives-swapped @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: A resting condor trades in every leg and within its limit, or not at all (sides swapped)
    The same working, with every price reflected.
    Given a condor, CON, of M1, M2, M3 and M4 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | CON    | offer |  0.80 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
      | D     | M4     | bid   | 18.97 |    9 |
    When R sells 2 at 20.03, in M3
    Then nothing trades
    When R cancels
    And S sells 2 at 20.02, in M3
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    2 |
      | M3     | X     | S      | 20.02 |    2 |
      | M4     | D     | X      | 18.97 |    2 |
    And the book shows what each order has left
