Feature: Implied trading in butterflies
  NYSE Liffe Notice 1/2008, paragraph 10.3. The buyer of a butterfly buys one M1, sells two M2 and buys
  one M3. Its price is M1 less twice M2 plus M3.

Rule: Butterflies have implied trading in all four futures

  @id-met-butterfly @MET-10.3 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A butterfly trades with the price that its legs imply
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
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-butterfly-swapped @MET-10.3 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A butterfly trades with the price that its legs imply (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in <contract>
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
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: The body trades two lots for each butterfly

  @id-met-butterfly-odd-body @MET-10.3 @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Five lots in the body make two butterflies
    Given a butterfly, FLY, of M1, M2 and M3 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    5 |
      | C     | M3     | offer | 20.05 |    9 |
    When X buys 5 at 1.25, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    4 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-odd-body-swapped @MET-10.3 @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Five lots in the body make two butterflies (sides swapped)
    Given a butterfly, FLY, of M1, M2 and M3 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    5 |
      | C     | M3     | bid   | 19.95 |    9 |
    When X sells 5 at 0.75, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    4 |
      | M3     | C     | X      | 19.95 |    2 |
    And the book shows what each order has left

Rule: A resting butterfly trades in all of its legs and within its limit, or not at all
  Whether it implies prices out is open.

  @id-met-butterfly-wing-arrives @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: The last order to arrive is in a wing
    X can pay 1.25 less 23.10 plus 41.90, which is 20.05.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
    When R sells 3 at 20.06, in M3
    Then nothing trades
    When R cancels
    And S sells 3 at 20.05, in M3
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    6 |
      | M3     | X     | S      | 20.05 |    3 |
    And the book shows what each order has left

  @id-met-butterfly-wing-arrives-swapped @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: The last order to arrive is in a wing (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.75 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
    When R buys 3 at 19.94, in M3
    Then nothing trades
    When R cancels
    And S buys 3 at 19.95, in M3
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    6 |
      | M3     | S     | X      | 19.95 |    3 |
    And the book shows what each order has left

  @id-met-butterfly-body-arrives @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: The last order to arrive is in the body
    X needs half of 23.10 plus 20.05 less 1.25, which is 20.95. The fifth lot has no partner.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When R buys 5 at 20.94, in M2
    Then nothing trades
    When R cancels
    And S buys 5 at 20.95, in M2
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | S     | X      | 20.95 |    4 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-body-arrives-swapped @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: The last order to arrive is in the body (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.75 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | C     | M3     | bid   | 19.95 |    9 |
    When R sells 5 at 21.06, in M2
    Then nothing trades
    When R cancels
    And S sells 5 at 21.05, in M2
    Then either nothing trades, or the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | S      | 21.05 |    4 |
      | M3     | C     | X      | 19.95 |    2 |
    And the book shows what each order has left

  @id-met-butterfly-odd-fok @MET-10.3 @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading @fok
  Scenario: A fill-or-kill order for an odd number in the body is killed
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When B buys 5 at 20.95, in M2, fill or kill
    Then B is killed
