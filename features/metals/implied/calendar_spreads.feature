Feature: Where there is implied trading: calendar spreads, and never options
  NYSE Liffe Notice 1/2008, paragraphs 10.3 and 10.4. The spread's price is M1 less M2.

Rule: Calendar spreads have implied trading in all four futures

  @id-met-calendar @MET-10.3 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A calendar spread trades in, then out
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    3 |
      | B     | M2     | bid   | 20.95 |    9 |
    When X buys 8 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    When S sells 2 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-calendar-swapped @MET-10.3 @stated @priority-pro-rata @strategies @implied-trading
  Scenario Outline: A calendar spread trades in, then out (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    3 |
      | B     | M2     | offer | 21.05 |    9 |
    When X sells 8 at 1.85, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
    When S buys 2 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.05 |    2 |
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: Strategies that the notice does not name have none

  @id-met-strip @MET-10.3 @derived @priority-pro-rata @strategies @strips
  Scenario: A strip trades only with another strip
    Its buyer buys every month, and its price is their sum. The legs would offer it at 64.00.
    Given a strip, ST, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.00 |    5 |
      | B     | M2     | offer | 21.00 |    5 |
      | C     | M3     | offer | 20.00 |    5 |
    When X buys 5 at 64.10, in ST
    Then nothing trades
    When D sells 5 at 22.90, in M1
    Then nothing trades
    When Y sells 2 at 64.10, in ST
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | ST     | X     | Y      | 64.10 |    2 |
    And the book shows what each order has left

  @id-met-strip-swapped @MET-10.3 @derived @priority-pro-rata @strategies @strips
  Scenario: A strip trades only with another strip (sides swapped)
    The same working, with every price reflected.
    Given a strip, ST, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | A     | M1     | bid  | 23.00 |    5 |
      | B     | M2     | bid  | 21.00 |    5 |
      | C     | M3     | bid  | 20.00 |    5 |
    When X sells 5 at 63.90, in ST
    Then nothing trades
    When D buys 5 at 23.10, in M1
    Then nothing trades
    When Y buys 2 at 63.90, in ST
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | ST     | Y     | X      | 63.90 |    2 |
    And the book shows what each order has left

Rule: Options have no implied trading

  @id-met-options-no-in @MET-10.4 @stated @priority-pro-rata @strategies
  Scenario Outline: Option orders imply no spread price, though one would be the best
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
      | P     | SP     | offer |  2.20 |    2 |
    When X buys 5 at 2.20, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | X     | P      |  2.20 |    2 |
    And the book shows what each order has left

    Examples:
      | case   | contract       |
      | gold   | gold options   |
      | silver | silver options |

  @id-met-options-no-in-swapped @MET-10.4 @stated @priority-pro-rata @strategies
  Scenario Outline: Option orders imply no spread price, though one would be the best (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
      | P     | SP     | bid   |  1.80 |    2 |
    When X sells 5 at 1.80, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | P     | X      |  1.80 |    2 |
    And the book shows what each order has left

    Examples:
      | case   | contract       |
      | gold   | gold options   |
      | silver | silver options |

  @id-met-options-no-out @MET-10.4 @stated @priority-pro-rata @strategies
  Scenario Outline: An option spread implies no outright price, though one would be the best
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    9 |
      | B     | M2     | bid  | 20.95 |    9 |
      | P     | M1     | bid  | 22.90 |    2 |
    When S sells 5 at 22.90, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | P     | S      | 22.90 |    2 |
    When C buys 5 at 21.00, in M2
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case   | contract       |
      | gold   | gold options   |
      | silver | silver options |

  @id-met-options-no-out-swapped @MET-10.4 @stated @priority-pro-rata @strategies
  Scenario Outline: An option spread implies no outright price, though one would be the best (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | offer |  1.95 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
      | P     | M1     | offer | 23.10 |    2 |
    When S buys 5 at 23.10, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | S     | P      | 23.10 |    2 |
    When C sells 5 at 21.00, in M2
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case   | contract       |
      | gold   | gold options   |
      | silver | silver options |
