Feature: A strategy has a book of its own
  NYSE Liffe Notice 1/2008, paragraph 10.2, speaks of explicit strategy markets. The buyer of a calendar
  spread buys the near month and sells the far one, so its price is the near price less the far one.

Rule: Two strategy orders trade with each other at the strategy's price

  @id-met-strategy-explicit @MET-10.2 @derived @priority-pro-rata @strategies
  Scenario Outline: The legs' books are left alone
    Given <strategy> in <contract>
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | A     | SP     | bid  |  2.00 |    9 |
      | B     | SP     | bid  |  1.99 |    9 |
      | C     | M1     | bid  | 23.00 |    5 |
    When S sells 12 at 1.99, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | A     | S      |  2.00 |    9 |
      | SP     | B     | S      |  1.99 |    3 |
    And the book shows what each order has left

    Examples:
      | case            | strategy                            | contract     |
      | calendar-spread | a calendar spread, SP, of M1 and M2 | gold         |
      | butterfly       | a butterfly, SP, of M1, M2 and M3   | mini silver  |
      | condor          | a condor, SP, of M1, M2, M3 and M4  | silver       |
      | options         | a calendar spread, SP, of M1 and M2 | gold options |

  @id-met-strategy-explicit-swapped @MET-10.2 @derived @priority-pro-rata @strategies
  Scenario Outline: The legs' books are left alone (sides swapped)
    Given <strategy> in <contract>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | SP     | offer |  2.00 |    9 |
      | B     | SP     | offer |  2.01 |    9 |
      | C     | M1     | offer | 23.00 |    5 |
    When S buys 12 at 2.01, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | S     | A      |  2.00 |    9 |
      | SP     | S     | B      |  2.01 |    3 |
    And the book shows what each order has left

    Examples:
      | case            | strategy                            | contract     |
      | calendar-spread | a calendar spread, SP, of M1 and M2 | gold         |
      | butterfly       | a butterfly, SP, of M1, M2 and M3   | mini silver  |
      | condor          | a condor, SP, of M1, M2, M3 and M4  | silver       |
      | options         | a calendar spread, SP, of M1 and M2 | gold options |

  @id-met-strategy-negative @MET-10.1 @MET-10.2 @interpretation @reading-nonpositive-price @priority-pro-rata @strategies @implied-trading
  Scenario: A spread has a price below zero when the far month is dearer
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 20.00 |    5 |
      | B     | M2     | bid   | 20.50 |    5 |
    When X buys 8 at -0.50, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 20.00 |    5 |
      | M2     | B     | X      | 20.50 |    5 |
    When C buys 3 at 20.60, in M2
    And S sells 3 at 20.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | S      | 20.10 |    3 |
      | M2     | C     | X      | 20.60 |    3 |
    And the book shows what each order has left
