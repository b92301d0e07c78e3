Feature: Prices implied in
  NYSE Liffe Notice 1/2008, paragraph 10.1. M1 is the nearest month. A calendar spread's price is M1
  less M2. An implied trade is shown leg by leg, and each outright order trades at its own price.

Rule: Outright orders in every leg make a price in the strategy

  @id-met-in-limit @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: A spread order trades at the implied price, and not a tick short of it
    The legs imply an offer at 23.10 less 20.95, which is 2.15.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
    When W buys 4 at 2.14, in SP
    Then nothing trades
    When X buys 4 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    4 |
      | M2     | B     | X      | 20.95 |    4 |
    When Y buys 3 at 2.40, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | Y     | A      | 23.10 |    3 |
      | M2     | B     | Y      | 20.95 |    3 |
    And the book shows what each order has left

  @id-met-in-limit-swapped @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: A spread order trades at the implied price, and not a tick short of it (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
    When W sells 4 at 1.86, in SP
    Then nothing trades
    When X sells 4 at 1.85, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    4 |
      | M2     | X     | B      | 21.05 |    4 |
    When Y sells 3 at 1.60, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | Y      | 22.90 |    3 |
      | M2     | Y     | B      | 21.05 |    3 |
    And the book shows what each order has left

  @id-met-in-scarcer-leg @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading
  Scenario Outline: The smaller leg sets the size, and the rest of the order rests
    One leg cannot trade without the other.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots   |
      | A     | M1     | offer | 23.10 | <near> |
      | B     | M2     | bid   | 20.95 | <far>  |
    When X buys 8 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    And the book shows what each order has left

    Examples:
      | case | near | far |
      | near |    3 |   9 |
      | far  |    9 |   3 |

  @id-met-in-scarcer-leg-swapped @MET-10.1 @derived @priority-pro-rata @strategies @implied-trading
  Scenario Outline: The smaller leg sets the size, and the rest of the order rests (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots   |
      | A     | M1     | bid   | 22.90 | <near> |
      | B     | M2     | offer | 21.05 | <far>  |
    When X sells 8 at 1.85, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    3 |
      | M2     | X     | B      | 21.05 |    3 |
    And the book shows what each order has left

    Examples:
      | case | near | far |
      | near |    3 |   9 |
      | far  |    9 |   3 |

  @id-met-in-best-price @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: Implied and explicit prices trade from the best to the worst
    The legs imply 2 lots at 2.15, then 3 at 2.17, then 1 at 2.20. The order stops in the second.
    Given a calendar spread, SP, of M1 and M2 in mini gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | SP     | offer |  2.14 |    1 |
      | Q     | SP     | offer |  2.16 |    2 |
      | R     | SP     | offer |  2.18 |    9 |
      | A     | M1     | offer | 23.10 |    2 |
      | B     | M1     | offer | 23.12 |    4 |
      | C     | M2     | bid   | 20.95 |    5 |
      | D     | M2     | bid   | 20.92 |    9 |
    When X buys 6 at 2.30, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | X     | P      |  2.14 |    1 |
      | M1     | X     | A      | 23.10 |    2 |
      | SP     | X     | Q      |  2.16 |    2 |
      | M1     | X     | B      | 23.12 |    1 |
      | M2     | C     | X      | 20.95 |    3 |
    And the book shows what each order has left

  @id-met-in-best-price-swapped @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: Implied and explicit prices trade from the best to the worst (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in mini gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | P     | SP     | bid   |  1.86 |    1 |
      | Q     | SP     | bid   |  1.84 |    2 |
      | R     | SP     | bid   |  1.82 |    9 |
      | A     | M1     | bid   | 22.90 |    2 |
      | B     | M1     | bid   | 22.88 |    4 |
      | C     | M2     | offer | 21.05 |    5 |
      | D     | M2     | offer | 21.08 |    9 |
    When X sells 6 at 1.70, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | P     | X      |  1.86 |    1 |
      | M1     | A     | X      | 22.90 |    2 |
      | SP     | Q     | X      |  1.84 |    2 |
      | M1     | B     | X      | 22.88 |    1 |
      | M2     | X     | C      | 21.05 |    3 |
    And the book shows what each order has left

  @id-met-in-explicit-better @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An implied price that is not the best does not trade
    Given a calendar spread, SP, of M1 and M2 in mini silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    9 |
      | P     | SP     | offer |  2.14 |    9 |
    When X buys 5 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | X     | P      |  2.14 |    5 |
    And the book shows what each order has left

  @id-met-in-explicit-better-swapped @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: An implied price that is not the best does not trade (sides swapped)
    Given a calendar spread, SP, of M1 and M2 in mini silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | bid   | 22.90 |    9 |
      | B     | M2     | offer | 21.05 |    9 |
      | P     | SP     | bid   |  1.86 |    9 |
    When X sells 5 at 1.85, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | P     | X      |  1.86 |    5 |
    And the book shows what each order has left

Rule: The orders in a leg trade by that leg's own priority

  @id-met-in-leg-priority @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: The priority order fills first in one leg, and the other is shared by size
    A betters the market with 10 lots, so it holds the flag. Nobody holds one in M2.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | W     | M1     | offer | 23.20 |    1 |
      | A     | M1     | offer | 23.10 |   10 |
      | B     | M1     | offer | 23.10 |   90 |
      | C     | M2     | bid   | 20.95 |    8 |
      | D     | M2     | bid   | 20.95 |   32 |
    When X buys 20 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |   10 |
      | M1     | X     | B      | 23.10 |   10 |
      | M2     | C     | X      | 20.95 |    4 |
      | M2     | D     | X      | 20.95 |   16 |
    And the book shows what each order has left

  @id-met-in-leg-priority-swapped @MET-10.1 @stated @priority-pro-rata @strategies @implied-trading
  Scenario: The priority order fills first in one leg, and the other is shared by size (sides swapped)
    The same working, with every price reflected.
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | W     | M1     | bid   | 22.80 |    1 |
      | A     | M1     | bid   | 22.90 |   10 |
      | B     | M1     | bid   | 22.90 |   90 |
      | C     | M2     | offer | 21.05 |    8 |
      | D     | M2     | offer | 21.05 |   32 |
    When X sells 20 at 1.85, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |   10 |
      | M1     | B     | X      | 22.90 |   10 |
      | M2     | X     | C      | 21.05 |    4 |
      | M2     | X     | D      | 21.05 |   16 |
    And the book shows what each order has left
