Feature: Clip orders and block trades
  An engine claims these capabilities if it can be sent such an order. It must then refuse it.

Rule: No contract takes clip orders
  NYSE Liffe Notice 1/2008, paragraph 8.1(iii).

  @id-met-clip @MET-8.1iii @stated @clip-orders @priority-pro-rata @both-sides
  Scenario Outline: A clip order is refused; the same order without clips trades
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |   50 |
    When S sells 20 at 20.00, in clips of 10
    Then S is refused
    When T sells 20 at 20.00
    Then the only fill is 20 with A at 20.00
    And the only bid is A for 30 at 20.00

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

Rule: No contract is eligible for block trades
  NYSE Liffe Notice 1/2008, paragraph 13.1.

  @id-met-block @MET-13.1 @stated @block-trades @priority-pro-rata @both-sides
  Scenario Outline: A block trade is refused, small or large; the same order trades in the book
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 | 1500 |
    When R sells 5 at 20.00, as a block trade with B
    Then R is refused
    When S sells 1000 at 20.00, as a block trade with B
    Then S is refused
    When T sells 1000 at 20.00
    Then the only fill is 1000 with A at 20.00
    And the only bid is A for 500 at 20.00

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |
