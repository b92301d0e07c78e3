Feature: Designated market makers
  In most scenarios A is flagged and takes the first 100 lots. The market makers' 8% is of what A
  leaves.

Rule: In options, each market maker at the best price then gets 8%
  NYSE Liffe Notice 1/2008, paragraph 7.3.

  @id-met-maker-each @MET-7.3-dmm @stated @priority-pro-rata @market-makers @both-sides
  Scenario Outline: Each takes 8% of the same 1,000 lots, or its size if that is less
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | A     | 20.00 |  100 |                   |
      | B     | 20.00 | 9000 |                   |
      | M     | 20.00 |   80 | as a market maker |
      | N     | 20.00 |   80 | as a market maker |
      | P     | 20.00 |   30 | as a market maker |
    When S sells 1100 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |  100 |
      | B     | 20.00 |  810 |
      | M     | 20.00 |   80 |
      | N     | 20.00 |   80 |
      | P     | 20.00 |   30 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-maker-no-more @MET-7.3-dmm @stated @priority-pro-rata @market-makers @both-sides
  Scenario Outline: The preference stops at 8%
    Beside B, M's share of the other 920 lots is under one lot.
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots   | terms             |
      | W     | 19.90 |      1 |                   |
      | A     | 20.00 |    100 |                   |
      | B     | 20.00 | 100000 |                   |
      | M     | 20.00 |    100 | as a market maker |
    When S sells 1100 at 20.00
    Then 1100 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 20.00 |      100 |     100 |
      | B     | 20.00 |      919 |     920 |
      | M     | 20.00 |       80 |      81 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-maker-after-flag @MET-7.3-dmm @stated @priority-pro-rata @market-makers @both-sides
  Scenario: If the flagged order takes everything, a market maker gets nothing
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | A     | 20.00 |  100 |                   |
      | M     | 20.00 |   80 | as a market maker |
    When S sells 100 at 20.00
    Then the only fill is 100 with A at 20.00
    And the book shows what each order has left

  @id-met-maker-no-flag @MET-7.3-dmm @derived @priority-pro-rata @market-makers @both-sides
  Scenario: With nobody flagged, the 8% is of the whole sale
    M is under the threshold, so there is no priority fill to deduct. N is not at the best price.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | N     | 19.90 |    8 | as a market maker |
      | M     | 20.00 |    8 | as a market maker |
      | B     | 20.00 |  900 |                   |
    When S sells 100 at 19.90
    Then the only fills are:
      | order | price | lots |
      | M     | 20.00 |    8 |
      | B     | 20.00 |   92 |
    And the book shows what each order has left

  @id-met-maker-holds-flag @MET-7.3-dmm @MET-7.2-cap @derived @priority-pro-rata @market-makers @both-sides
  Scenario: A market maker who is flagged gets both
    The notice makes no exception: M takes 100 with the flag, and then 8% of the other 100.
    Given silver options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | M     | 20.00 |  108 | as a market maker |
      | B     | 20.00 | 1000 |                   |
    When S sells 200 at 20.00
    Then the only fills are:
      | order | price | lots |
      | M     | 20.00 |  108 |
      | B     | 20.00 |   92 |
    And the book shows what each order has left

Rule: What is left is shared among all orders at the price
  NYSE Liffe Notice 1/2008, paragraph 7.3.

  @id-met-maker-rest @MET-7.3-rest @stated @priority-pro-rata @market-makers @both-sides
  Scenario: The flagged order's remainder shares in it
    After A's 100 and M's 80, the other 920 divide between A's remaining 200 and B's 800.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | A     | 20.00 |  300 |                   |
      | M     | 20.00 |   80 | as a market maker |
      | B     | 20.00 |  800 |                   |
    When S sells 1100 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |  284 |
      | M     | 20.00 |   80 |
      | B     | 20.00 |  736 |
    And the book shows what each order has left

  @id-met-maker-shares-on @MET-7.3-rest @stated @priority-pro-rata @market-makers @both-sides
  Scenario: So does the market maker's
    M takes 80, and then 460 of the other 920 by its remaining volume, or 478 by its original one.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | A     | 20.00 |  100 |                   |
      | M     | 20.00 | 1080 | as a market maker |
      | B     | 20.00 | 1000 |                   |
    When S sells 1100 at 20.00
    Then 1100 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 20.00 |      100 |     100 |
      | M     | 20.00 |      540 |     558 |
      | B     | 20.00 |      442 |     460 |
    And the book shows what each order has left

Rule: Futures give market makers no preference
  NYSE Liffe Notice 1/2008, paragraph 7.3.

  @id-met-maker-futures @MET-7.3-options @stated @priority-pro-rata @market-makers @both-sides @constant
  Scenario Outline: A market maker in a future shares by volume alone
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | W     | 19.90 |    1 |                   |
      | A     | 20.00 |  100 |                   |
      | M     | 20.00 |   20 | as a market maker |
      | B     | 20.00 |  180 |                   |
    When S sells 200 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |  100 |
      | M     | 20.00 |   10 |
      | B     | 20.00 |   90 |
    And the book shows what each order has left

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |
