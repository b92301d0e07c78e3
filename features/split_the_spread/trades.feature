Feature: What a split trades
  Tradition SEF Notice 15-29. The tenor is 10 years, and the minimum size 100.

Rule: Half the matched size trades at the bid, and half at the offer

  @id-sts-halves @STS-halves @stated @split-the-spread @both-sides
  Scenario Outline: The smaller order sets the matched size, and the larger one rests on
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots      | terms            |
      | A     | 2.000 | <resting> | split the spread |
    When D sells <arriving> at 2.125, split the spread
    Then the only fills are:
      | order | price | lots   |
      | A     | 2.000 | <half> |
      | A     | 2.125 | <half> |
    And the average price is 2.0625
    And the book shows what each order has left

    Examples:
      | case            | resting | arriving | half |
      | equal           |     120 |      120 |   60 |
      | resting-larger  |     300 |      120 |   60 |
      | arriving-larger |     140 |      300 |   70 |

  @id-sts-halves-two-orders @STS-halves @derived @split-the-spread @both-sides
  Scenario: One order splits with two in turn
    After A, B is the best opposing order, and D still has the minimum left.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
      | B     | 2.000 |  120 | split the spread |
    When D sells 220 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
      | B     | 2.000 |   60 |
      | B     | 2.125 |   60 |
    And the book is empty

  @id-sts-odd @STS-odd @stated @split-the-spread @both-sides
  Scenario Outline: An odd size splits into halves of a unit
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots      | terms            |
      | A     | 2.000 | <resting> | split the spread |
    When D sells 101 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 | 50.5 |
      | A     | 2.125 | 50.5 |
    And the average price is 2.0625
    And the book shows what each order has left

    Examples:
      | case           | resting |
      | equal          |     101 |
      | resting-larger |     250 |

Rule: Limit, immediate-or-cancel, fill-or-kill and iceberg orders can all split

  @id-sts-types-limit @STS-types @stated @split-the-spread @gtc @both-sides
  Scenario: Good-till-cancelled limit orders split
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms                                 |
      | A     | 2.000 |  100 | split the spread, good till cancelled |
    When D sells 100 at 2.125, split the spread, good till cancelled
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

  @id-sts-types-ioc @STS-types @stated @split-the-spread @ioc @both-sides
  Scenario: An immediate-or-cancel order splits, and its rest is cancelled
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When D sells 130 at 2.125, split the spread, immediate or cancel
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And 30 lots of D are cancelled
    And the book is empty

  @id-sts-types-fok @STS-types @FND-fok @stated @split-the-spread @fok @both-sides
  Scenario Outline: A fill-or-kill order fills by a split, if it is flagged and there is enough
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
      | B     | 2.000 |   50 |                  |
    When E sells <lots> at 2.125, <terms>
    Then E is killed
    When D sells 100 at 2.125, split the spread, fill or kill
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the only bid is B for 50 at 2.000

    Examples:
      | case         | lots | terms                          |
      | one-too-many |  101 | split the spread, fill or kill |
      | unflagged    |  100 | fill or kill                   |

  @id-sts-types-iceberg-resting @STS-types @stated @split-the-spread @iceberg @both-sides
  Scenario Outline: A resting iceberg splits, and refills
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms                         |
      | A     | 2.000 |  500 | split the spread, showing 100 |
    When D sells <lots> at 2.125, split the spread
    Then the only fills are:
      | order | price | lots   |
      | A     | 2.000 | <half> |
      | A     | 2.125 | <half> |
    And the bids are:
      | order | price | lots | hidden   |
      | A     | 2.000 |  100 | <hidden> |

    Examples:
      | case      | lots | half | hidden |
      | one-part  |  100 |   50 |    300 |
      | two-parts |  200 |  100 |    200 |

  @id-sts-types-iceberg-arriving @STS-types @stated @split-the-spread @iceberg @both-sides
  Scenario: An arriving iceberg splits, and hides what is left
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When D sells 400 at 2.125, split the spread, showing 100
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the offers are:
      | order | price | lots | hidden |
      | D     | 2.125 |  100 |    200 |

  @id-sts-types-fok-hidden @STS-types @FND-fok @derived @split-the-spread @iceberg @fok @both-sides
  Scenario: A fill-or-kill order splits with hidden volume
    Each refill is flagged, is the best opposing order, and meets the minimum.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms                         |
      | A     | 2.000 |  300 | split the spread, showing 100 |
    When E sells 301 at 2.125, split the spread, fill or kill
    Then E is killed
    When D sells 300 at 2.125, split the spread, fill or kill
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |  150 |
      | A     | 2.125 |  150 |
    And the book is empty
