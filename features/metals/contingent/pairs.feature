Feature: The contracts that a contingent multiple order may pair
  NYSE Liffe Notice 1/2008, paragraph 8.3. The six metals contracts make 15 pairs, and the notice
  approves 10.

Rule: An approved pair trades, whichever leg comes first

  @id-met-contingent-approved @MET-8.3 @example @priority-pro-rata @contingent-orders
  Scenario Outline: Both legs fill
    Given <one>
    And another market, M, in <other>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    9 |
      | B     | M      | bid   | 30.00 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    2 |
      | M      | sell | 30.00 |    3 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | X     | A      | 20.00 |    2 |
      | M      | B     | X      | 30.00 |    3 |
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | M      | sell | 30.00 |    1 |
      | L      | buy  | 20.00 |    4 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M      | B     | Y      | 30.00 |    1 |
      | L      | Y     | A      | 20.00 |    4 |
    And the book shows what each order has left

    Examples:
      | case                       | one         | other          |
      | mini-gold-mini-silver      | mini gold   | mini silver    |
      | mini-gold-gold             | mini gold   | gold           |
      | mini-gold-silver           | mini gold   | silver         |
      | mini-gold-gold-options     | mini gold   | gold options   |
      | mini-silver-gold           | mini silver | gold           |
      | mini-silver-silver         | mini silver | silver         |
      | mini-silver-silver-options | mini silver | silver options |
      | gold-silver                | gold        | silver         |
      | gold-gold-options          | gold        | gold options   |
      | silver-silver-options      | silver      | silver options |

Rule: Any other pair is refused

  @id-met-contingent-unapproved @MET-8.3 @example @priority-pro-rata @contingent-orders
  Scenario Outline: The order is refused, and its twin with an approved partner fills
    Given <one>
    And another market, M, in <unapproved>
    And another market, N, in <approved>
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | L      | offer | 20.00 |    9 |
      | B     | M      | bid   | 30.00 |    9 |
      | C     | N      | bid   | 30.00 |    9 |
    When X sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    2 |
      | M      | sell | 30.00 |    3 |
    Then X is refused
    When Y sends a contingent multiple order:
      | market | side | price | lots |
      | M      | sell | 30.00 |    3 |
      | L      | buy  | 20.00 |    2 |
    Then Y is refused
    When Z sends a contingent multiple order:
      | market | side | price | lots |
      | L      | buy  | 20.00 |    2 |
      | N      | sell | 30.00 |    3 |
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | Z     | A      | 20.00 |    2 |
      | N      | C     | Z      | 30.00 |    3 |
    And the book shows what each order has left

    Examples:
      | case                        | one          | unapproved     | approved       |
      | mini-gold-silver-options    | mini gold    | silver options | gold options   |
      | mini-silver-gold-options    | mini silver  | gold options   | silver options |
      | gold-silver-options         | gold         | silver options | gold options   |
      | silver-gold-options         | silver       | gold options   | silver options |
      | gold-options-silver-options | gold options | silver options | gold           |
