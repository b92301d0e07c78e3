Feature: The minimum size for each tenor
  Tradition SEF Notice 15-29. An order at the minimum can split. One under it cannot, whether the engine
  refuses the order or ignores its flag.

  @id-sts-size @STS-size @stated @split-the-spread
  Scenario Outline: At the minimum an arriving order splits; just under, it does not
    Given a USD swap with a tenor of <years> years
    And these bids, in order of entry:
      | order | price | lots      | terms            |
      | A     | 2.000 | <minimum> | split the spread |
    When D sells <minimum> at 2.125, split the spread
    Then the only fills are:
      | order | price | lots   |
      | A     | 2.000 | <half> |
      | A     | 2.125 | <half> |
    When B buys <minimum> at 2.000, split the spread
    And E sells <under> at 2.125, split the spread
    Then E rests or is refused

    Examples:
      | case | years | minimum | half | under |
      | 2y   |     2 |     400 |  200 |   399 |
      | 3y   |     3 |     300 |  150 |   299 |
      | 4y   |     4 |     200 |  100 |   199 |
      | 5y   |     5 |     200 |  100 |   199 |
      | 6y   |     6 |     200 |  100 |   199 |
      | 7y   |     7 |     150 |   75 |   149 |
      | 8y   |     8 |     150 |   75 |   149 |
      | 9y   |     9 |     150 |   75 |   149 |
      | 10y  |    10 |     100 |   50 |    99 |
      | 11y  |    11 |     100 |   50 |    99 |
      | 12y  |    12 |     100 |   50 |    99 |
      | 13y  |    13 |      50 |   25 |    49 |
      | 14y  |    14 |      50 |   25 |    49 |
      | 15y  |    15 |      50 |   25 |    49 |
      | 16y  |    16 |      50 |   25 |    49 |
      | 17y  |    17 |      50 |   25 |    49 |
      | 18y  |    18 |      50 |   25 |    49 |
      | 19y  |    19 |      50 |   25 |    49 |
      | 20y  |    20 |      50 |   25 |    49 |
      | 21y  |    21 |      50 |   25 |    49 |
      | 22y  |    22 |      50 |   25 |    49 |
      | 23y  |    23 |      50 |   25 |    49 |
      | 24y  |    24 |      50 |   25 |    49 |
      | 25y  |    25 |      50 |   25 |    49 |
      | 26y  |    26 |      50 |   25 |    49 |
      | 27y  |    27 |      50 |   25 |    49 |
      | 28y  |    28 |      50 |   25 |    49 |
      | 29y  |    29 |      50 |   25 |    49 |
      | 30y  |    30 |      50 |   25 |    49 |

  @id-sts-size-resting @STS-size @stated @split-the-spread
  Scenario Outline: The same holds for a resting order, and in spreads
    Given a USD swap spread with a tenor of <years> years
    And these offers, in order of entry:
      | order | price | lots      | terms            |
      | D     |  7.50 | <minimum> | split the spread |
    When A buys <minimum> at 7.25, split the spread
    Then the only fills are:
      | order | price | lots   |
      | D     |  7.25 | <half> |
      | D     |  7.50 | <half> |
    When E sells <under> at 7.50, split the spread
    Then E rests or is refused
    When B buys <minimum> at 7.25, split the spread
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case | years | minimum | half | under |
      | 2y   |     2 |     400 |  200 |   399 |
      | 3y   |     3 |     300 |  150 |   299 |
      | 4y   |     4 |     200 |  100 |   199 |
      | 5y   |     5 |     200 |  100 |   199 |
      | 6y   |     6 |     200 |  100 |   199 |
      | 7y   |     7 |     150 |   75 |   149 |
      | 8y   |     8 |     150 |   75 |   149 |
      | 9y   |     9 |     150 |   75 |   149 |
      | 10y  |    10 |     100 |   50 |    99 |
      | 11y  |    11 |     100 |   50 |    99 |
      | 12y  |    12 |     100 |   50 |    99 |
      | 13y  |    13 |      50 |   25 |    49 |
      | 14y  |    14 |      50 |   25 |    49 |
      | 15y  |    15 |      50 |   25 |    49 |
      | 16y  |    16 |      50 |   25 |    49 |
      | 17y  |    17 |      50 |   25 |    49 |
      | 18y  |    18 |      50 |   25 |    49 |
      | 19y  |    19 |      50 |   25 |    49 |
      | 20y  |    20 |      50 |   25 |    49 |
      | 21y  |    21 |      50 |   25 |    49 |
      | 22y  |    22 |      50 |   25 |    49 |
      | 23y  |    23 |      50 |   25 |    49 |
      | 24y  |    24 |      50 |   25 |    49 |
      | 25y  |    25 |      50 |   25 |    49 |
      | 26y  |    26 |      50 |   25 |    49 |
      | 27y  |    27 |      50 |   25 |    49 |
      | 28y  |    28 |      50 |   25 |    49 |
      | 29y  |    29 |      50 |   25 |    49 |
      | 30y  |    30 |      50 |   25 |    49 |
