Feature: What the notice leaves open about splits
  Tradition SEF Notice 15-29. The tenor is 10 years, and the minimum size 100, unless stated.

  @id-sts-open-allocation @STS-ordinary @interpretation @reading-swap-allocation @split-the-spread
  Scenario: Ordinary swap trades go by price, then time
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 2.000 |   20 |
      | B     | 2.000 |   60 |
    When D sells 40 at 2.000
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   20 |
      | B     | 2.000 |   20 |
    And the only bid is B for 40 at 2.000

  @id-sts-open-low-rates @STS-halves @interpretation @reading-nonpositive-price @split-the-spread @both-sides
  Scenario Outline: Rates of zero and less split like any other
    Given a USD swap spread
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | <low> |  100 | split the spread |
    When D sells 100 at <high>, split the spread
    Then the only fills are:
      | order | price  | lots |
      | A     | <low>  |   50 |
      | A     | <high> |   50 |
    And the average price is <middle>
    And the book is empty

    Examples:
      | case      | low   | high  | middle |
      | from-zero |     0 |  0.25 |  0.125 |
      | to-zero   | -0.25 |     0 | -0.125 |
      | negative  | -7.50 | -7.25 | -7.375 |

  @id-sts-open-idle-flag @interpretation @reading-idle-flag @split-the-spread
  Scenario Outline: A flag that cannot apply is ignored
    Given a USD swap on <date> with a tenor of <years> years
    And these bids, in order of entry:
      | order | price | lots   | terms            |
      | A     | 2.000 | <lots> | split the spread |
    When D sells <lots> at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

    @STS-size
    Examples: Size and tenor
      | case              | date            | years | lots |
      | under-the-minimum | 20 October 2015 |    10 |   99 |
      | tenor-too-short   | 20 October 2015 |     1 |  500 |
      | tenor-too-long    | 20 October 2015 |    31 |  500 |

    @STS-date
    Examples: Date
      | case      | date            | years | lots |
      | too-early | 16 October 2015 |    10 |  100 |

  @id-sts-open-uncovered @STS-best @interpretation @reading-uncovered-split @reading-flag-behind @split-the-spread
  Scenario: A cancel that brings two flagged orders to the top does not split them
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | B     | 2.000 |   25 |                  |
      | A     | 2.000 |  100 | split the spread |
    And these offers, in order of entry:
      | order | price | lots | terms            |
      | D     | 2.125 |  100 | split the spread |
    When B cancels
    Then nothing trades
    And the book shows what each order has left

  @id-sts-open-resting-behind @STS-best @interpretation @reading-flag-behind @split-the-spread
  Scenario: A flagged order resting behind an unflagged one does not split
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | B     | 2.000 |   25 |                  |
      | A     | 2.000 |  100 | split the spread |
    When D sells 100 at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

  @id-sts-open-arriving-behind @STS-best @interpretation @reading-flag-behind @split-the-spread
  Scenario: Nor does one that arrives behind an unflagged one
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    And these offers, in order of entry:
      | order | price | lots |
      | E     | 2.125 |   25 |
    When D sells 100 at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

  @id-sts-open-remainder @STS-size @interpretation @reading-small-remainder @split-the-spread
  Scenario: A remainder under the minimum splits no further
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  199 | split the spread |
    When D sells 100 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    When E sells 100 at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

  @id-sts-open-iceberg-minimum @STS-size @STS-types @interpretation @reading-iceberg-minimum @reading-small-remainder @split-the-spread @iceberg
  Scenario: An iceberg's total counts towards the minimum
    Only the 60 that show are matched. D is then under the minimum, and rests.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms                        |
      | A     | 2.000 |  300 | split the spread, showing 60 |
    When D sells 100 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   30 |
      | A     | 2.125 |   30 |
    And the only bid is A for 60 at 2.000
    And the only offer is D for 40 at 2.125
