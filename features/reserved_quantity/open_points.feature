Feature: What the notice leaves open about reserved quantity

  @id-rq-open-total-at-visible @RQ-2.6 @interpretation @reading-total-at-visible @iceberg @reserved-quantity @revise @each-algorithm
  Scenario Outline: While some is hidden, the total must stay above the visible quantity
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to <wrong>
    Then A is refused
    When A revises to 11 lots
    Then the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |      1 |

    Examples:
      | case           | wrong      |
      | equal          | 10 lots    |
      | smaller        | 9 lots     |
      | visible-raised | showing 50 |

  @id-rq-open-entry @RQ-3.1-algorithm @interpretation @reading-iceberg-entry @iceberg @pro-rata
  Scenario: An iceberg trades on entry with its whole size
    Ten lots at once divide 3 to 7. One lot at a time, they would not.
    Given a pro rata future
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   30 |
      | Y     | 98.00 |   70 |
    When A buys 10 at 98.00, showing 1
    Then the only fills are:
      | order | price | lots |
      | X     | 98.00 |    3 |
      | Y     | 98.00 |    7 |
    And the book shows what each order has left

  @id-rq-open-shown-after-entry @RQ-1.2 @interpretation @reading-shown-after-entry @iceberg @each-algorithm
  Scenario: After trading on entry, it shows a whole visible quantity
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   14 |
    When A buys 50 at 98.00, showing 10
    Then the only fill is 14 with X at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     26 |

  @id-rq-open-visible-change @RQ-2.6 @interpretation @reading-visible-change @iceberg @revise @each-algorithm
  Scenario Outline: A smaller visible quantity shows at once, a larger one at the next refill
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to showing <visible>
    Then the only bid is A for <shown> at 98.00
    When S sells <shown> at 98.00
    Then the only fill is <shown> with A at 98.00
    And the only bid is A for <visible> at 98.00

    Examples:
      | case    | visible | shown |
      | smaller |       6 |     6 |
      | larger  |      20 |    10 |

  @id-rq-open-visible-added @RQ-2.6 @interpretation @reading-visible-added @iceberg @revise @each-algorithm
  Scenario: A revision can turn an ordinary order into an iceberg
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   50 |
    When A revises to showing 10
    Then the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     40 |

  @id-rq-open-immediate @RQ-2.2 @interpretation @reading-immediate-iceberg @iceberg @reserved-quantity @each-algorithm
  Scenario Outline: An order that cannot rest cannot have a reserved quantity
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   50 |
    When S sells 20 at 98.00, showing 10, <kind>
    Then S is refused
    When T sells 20 at 98.00, <kind>
    Then the only fill is 20 with A at 98.00
    And the only bid is A for 30 at 98.00

    @ioc
    Examples: Immediate or cancel
      | case | kind                |
      | ioc  | immediate or cancel |

    @fok
    Examples: Fill or kill
      | case | kind         |
      | fok  | fill or kill |

  @id-rq-open-refilled-holder @RQ-3.2-time @interpretation @reading-refilled-holder @iceberg @priority-pro-rata
  Scenario: A flagged iceberg's refill is not flagged
    Given gold
    And these bids, in order of entry:
      | order | price  | lots | terms      |
      | W     | 799.90 |    1 |            |
      | A     | 800.00 |  200 | showing 20 |
      | B     | 800.00 |   60 |            |
    When S sells 20 at 800.00
    Then the only fill is 20 with A at 800.00
    When T sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 800.00 |    6 |
      | A     | 800.00 |    2 |

  @id-rq-open-refill-alone @RQ-3.2-time @interpretation @reading-refilled-holder @iceberg @priority-pro-rata
  Scenario: Nor does a refill earn the flag by being alone at the best price
    Given gold
    And these bids, in order of entry:
      | order | price  | lots | terms      |
      | W     | 799.90 |    1 |            |
      | A     | 800.00 |  200 | showing 20 |
    When S sells 20 at 800.00
    Then the only fill is 20 with A at 800.00
    When B buys 60 at 800.00
    And T sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    2 |
      | B     | 800.00 |    6 |

  @id-rq-open-threshold @MET-7.2-threshold @interpretation @reading-qualifying-size @iceberg @priority-pro-rata
  Scenario: It is the visible part that must meet the threshold
    Given gold
    And these bids, in order of entry:
      | order | price  | lots | terms     |
      | W     | 799.90 |    1 |           |
      | A     | 800.00 |   90 | showing 9 |
      | B     | 800.00 |   27 |           |
    When S sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    2 |
      | B     | 800.00 |    6 |
