Feature: What the notice leaves open about market makers
  NYSE Liffe Notice 1/2008, paragraph 7.3. Nobody is flagged here: the first order at each price is
  under the threshold.

  @id-met-open-maker-rounding @MET-7.3-dmm @interpretation @reading-maker-rounding @reading-pro-rata-rounding @priority-pro-rata @market-makers
  Scenario Outline: The 8% rounds down
    It is 4.4 of 55, and 5.6 of 70. M's share of the rest then rounds up to one lot.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots  | terms             |
      | F     | 20.00 |     1 |                   |
      | M     | 20.00 |   100 | as a market maker |
      | B     | 20.00 | 90000 |                   |
    When F cancels
    And S sells <sale> at 20.00
    Then the only fills are:
      | order | price | lots   |
      | M     | 20.00 | <to_m> |
      | B     | 20.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case | sale | to_m | to_b |
      | low  |   55 |    5 |   50 |
      | high |   70 |    6 |   64 |

  @id-met-open-many-makers @MET-7.3-dmm @interpretation @reading-many-makers @priority-pro-rata @market-makers
  Scenario: The thirteenth market maker gets what the first twelve leave
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | M1    | 20.00 |    9 | as a market maker |
      | M2    | 20.00 |    9 | as a market maker |
      | M3    | 20.00 |    9 | as a market maker |
      | M4    | 20.00 |    9 | as a market maker |
      | M5    | 20.00 |    9 | as a market maker |
      | M6    | 20.00 |    9 | as a market maker |
      | M7    | 20.00 |    9 | as a market maker |
      | M8    | 20.00 |    9 | as a market maker |
      | M9    | 20.00 |    9 | as a market maker |
      | M10   | 20.00 |    9 | as a market maker |
      | M11   | 20.00 |    9 | as a market maker |
      | M12   | 20.00 |    9 | as a market maker |
      | M13   | 20.00 |    9 | as a market maker |
    When S sells 100 at 20.00
    Then the only fills are:
      | order | price | lots |
      | M1    | 20.00 |    8 |
      | M2    | 20.00 |    8 |
      | M3    | 20.00 |    8 |
      | M4    | 20.00 |    8 |
      | M5    | 20.00 |    8 |
      | M6    | 20.00 |    8 |
      | M7    | 20.00 |    8 |
      | M8    | 20.00 |    8 |
      | M9    | 20.00 |    8 |
      | M10   | 20.00 |    8 |
      | M11   | 20.00 |    8 |
      | M12   | 20.00 |    8 |
      | M13   | 20.00 |    4 |
    And the book shows what each order has left

  @id-met-open-maker-orders @MET-7.3-dmm @interpretation @reading-maker-orders @priority-pro-rata @market-makers
  Scenario: Two orders of one market maker get 8% between them
    M1 takes the 8 lots. The other 92 divide between M2's 10 and B's 910.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms                           |
      | M1    | 20.00 |    8 | as a market maker, for trader M |
      | M2    | 20.00 |   10 | as a market maker, for trader M |
      | B     | 20.00 |  910 |                                 |
    When S sells 100 at 20.00
    Then the only fills are:
      | order | price | lots |
      | M1    | 20.00 |    8 |
      | M2    | 20.00 |    1 |
      | B     | 20.00 |   91 |
    And the book shows what each order has left

  @id-met-open-maker-weight @MET-7.3-rest @interpretation @reading-maker-weight @priority-pro-rata @market-makers
  Scenario: After its 8%, a market maker shares by what it has left
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | F     | 20.00 |    1 |                   |
      | M     | 20.00 | 1080 | as a market maker |
      | B     | 20.00 | 1000 |                   |
    When F cancels
    And S sells 1000 at 20.00
    Then the only fills are:
      | order | price | lots |
      | M     | 20.00 |  540 |
      | B     | 20.00 |  460 |
    And the book shows what each order has left
