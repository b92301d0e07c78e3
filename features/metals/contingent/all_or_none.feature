Feature: A contingent multiple order fills both legs or neither
  NYSE Liffe Notice 1/2008, paragraph 8.3. The rule that defines the order is not among our sources. We
  take from its name that each leg is contingent on the whole of the other.

Rule: If either leg cannot fill wholly within its limit, nothing trades

  @id-met-contingent-short @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario Outline: One lot too many in either leg kills the order
    The sixth lot in each market is a tick beyond the limit.
    Given gold
    And another market, M, in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    5 |
      | B     | L      | offer | 20.01 |    9 |
      | C     | M      | bid   | 30.00 |    5 |
      | D     | M      | bid   | 29.99 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots     |
      | L      | buy  | 20.00 | <first>  |
      | M      | sell | 30.00 | <second> |
    Then X is killed
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    5 |
      | M      | sell | 30.00 |    5 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | Y     | A      | 20.00 |    5 |
      | M      | C     | Y      | 30.00 |    5 |
    And the book shows what each order has left

    Examples:
      | case       | first | second |
      | first-leg  |     6 |      5 |
      | second-leg |     5 |      6 |

  @id-met-contingent-short-swapped @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario Outline: One lot too many in either leg kills the order (sides swapped)
    The same working, with every price reflected.
    Given gold
    And another market, M, in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | bid   | 20.00 |    5 |
      | B     | L      | bid   | 19.99 |    9 |
      | C     | M      | offer | 30.00 |    5 |
      | D     | M      | offer | 30.01 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots     |
      | L      | sell | 20.00 | <first>  |
      | M      | buy  | 30.00 | <second> |
    Then X is killed
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | L      | sell | 20.00 |    5 |
      | M      | buy  | 30.00 |    5 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | A     | Y      | 20.00 |    5 |
      | M      | Y     | C      | 30.00 |    5 |
    And the book shows what each order has left

    Examples:
      | case       | first | second |
      | first-leg  |     6 |      5 |
      | second-leg |     5 |      6 |

  @id-met-contingent-empty @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario: An order that finds one market empty leaves nothing behind
    Given mini gold
    And another market, M, in gold options
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    5 |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    5 |
      | M      | buy  | 30.00 |    5 |
    Then X is killed
    When B sells 5 at 30.00, in M
    Then nothing trades
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    5 |
      | M      | buy  | 30.00 |    5 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | Y     | A      | 20.00 |    5 |
      | M      | Y     | B      | 30.00 |    5 |
    And the book shows what each order has left

Rule: Each leg trades as an ordinary order would

  @id-met-contingent-sweep @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario: A leg takes the resting prices from the best, and shares a price by size
    Given gold
    And another market, M, in mini silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    2 |
      | B     | L      | offer | 20.01 |    9 |
      | C     | M      | bid   | 30.00 |    3 |
      | D     | M      | bid   | 30.00 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.05 |    5 |
      | M      | sell | 29.95 |    8 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | X     | A      | 20.00 |    2 |
      | L      | X     | B      | 20.01 |    3 |
      | M      | C     | X      | 30.00 |    2 |
      | M      | D     | X      | 30.00 |    6 |
    And the book shows what each order has left

  @id-met-contingent-sweep-swapped @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario: A leg takes the resting prices from the best, and shares a price by size (sides swapped)
    Given gold
    And another market, M, in mini silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | bid   | 20.00 |    2 |
      | B     | L      | bid   | 19.99 |    9 |
      | C     | M      | offer | 30.00 |    3 |
      | D     | M      | offer | 30.00 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | sell | 19.95 |    5 |
      | M      | buy  | 30.05 |    8 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | A     | X      | 20.00 |    2 |
      | L      | B     | X      | 19.99 |    3 |
      | M      | X     | C      | 30.00 |    2 |
      | M      | X     | D      | 30.00 |    6 |
    And the book shows what each order has left

  @id-met-contingent-hidden @MET-8.3 @derived @priority-pro-rata @contingent-orders @iceberg
  Scenario: Hidden lots count towards a leg
    Given gold
    And another market, M, in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots | terms     |
      | A     | L      | offer | 20.00 |   20 | showing 5 |
      | B     | M      | bid   | 30.00 |    9 |           |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |   20 |
      | M      | sell | 30.00 |    4 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | X     | A      | 20.00 |   20 |
      | M      | B     | X      | 30.00 |    4 |
    And the book shows what each order has left

  @id-met-contingent-off-tick @MET-8.3 @derived @priority-pro-rata @contingent-orders
  Scenario: A second leg that is not a valid order stops the first
    Given gold
    And another market, M, in silver
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    9 |
      | B     | M      | bid   | 30.00 |    9 |
    When X sends a contingent multiple order:
      | market | side | price  | lots |
      | L      | buy  |  20.00 |    2 |
      | M      | sell | 29.995 |    3 |
    Then X is refused
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    2 |
      | M      | sell | 29.99 |    3 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | Y     | A      | 20.00 |    2 |
      | M      | B     | Y      | 30.00 |    3 |
    And the book shows what each order has left
