Feature: An implied price that falls between two ticks

Rule: No rounding takes a butterfly past its limit
  NYSE Liffe Notice 1/2008, paragraph 10.2. Whether such a price is rounded or withheld is open, but a
  strategy order is a limit order.

  @id-met-implied-half-tick-bid @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Half a tick short is not enough for a butterfly bid
    X needs 20.945 for the body. Once E betters the first wing by a tick, 20.94 is enough for Y.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.26 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When B buys 2 at 20.94, in M2
    Then nothing trades
    When X cancels
    And E sells 9 at 23.09, in M1
    And Y buys 1 at 1.26, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | Y     | E      | 23.09 |    1 |
      | M2     | B     | Y      | 20.94 |    2 |
      | M3     | Y     | C      | 20.05 |    1 |
    And the book shows what each order has left

  @id-met-implied-half-tick-offer @MET-10.2 @derived @priority-pro-rata @strategies @implied-trading
  Scenario: Half a tick short is not enough for a butterfly offer
    X needs 21.055 for the body. Once E betters the first wing by a tick, 21.06 is enough for Y.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.74 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | C     | M3     | bid   | 19.95 |    9 |
    When B sells 2 at 21.06, in M2
    Then nothing trades
    When X cancels
    And E buys 9 at 22.91, in M1
    And Y sells 1 at 0.74, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | E     | Y      | 22.91 |    1 |
      | M2     | Y     | B      | 21.06 |    2 |
      | M3     | C     | Y      | 19.95 |    1 |
    And the book shows what each order has left
