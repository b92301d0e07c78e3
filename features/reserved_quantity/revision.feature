Feature: Revising an order with a reserved quantity

Rule: The visible quantity cannot be set above the total
  NYSE Liffe US reserved quantity notice, paragraph 2.5.

  @id-rq-above-total @RQ-2.5-greater @stated @iceberg @reserved-quantity @revise @each-algorithm
  Scenario: Not above the total as entered
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to showing 51
    Then A is refused
    When A revises to showing 49
    And A cancels
    Then 50 lots of A are cancelled

  @id-rq-above-revised-total @RQ-2.5-greater @stated @iceberg @reserved-quantity @revise @each-algorithm
  Scenario: Not above a total that a revision has reduced
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to 30 lots
    And A revises to showing 31
    Then A is refused
    When A revises to showing 29
    And A cancels
    Then 30 lots of A are cancelled

  @id-rq-above-traded-total @RQ-2.5-greater @stated @iceberg @reserved-quantity @revise @each-algorithm @both-sides
  Scenario: Not above a total that trading has reduced
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When S sells 20 at 98.00
    Then the only fill is 20 with A at 98.00
    When A revises to showing 31
    Then A is refused
    When A revises to showing 29
    And A cancels
    Then 30 lots of A are cancelled

Rule: Both quantities can be revised, within the limits of entry
  NYSE Liffe US reserved quantity notice, paragraph 2.6.

  @id-rq-revise-limits @RQ-2.6 @stated @iceberg @reserved-quantity @revise @each-algorithm
  Scenario Outline: A revision just outside a limit is refused; just inside, it is accepted
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   80 | showing 10 |
    When A revises to <wrong>
    Then A is refused
    When A revises to <right>
    And S sells 500 at 98.00
    Then the only fill is <total> with A at 98.00
    And the book shows what each order has left

    Examples:
      | case                  | wrong                   | right                   | total |
      | total-over-ten-times  | 101 lots                | 100 lots                |   100 |
      | visible-under-a-tenth | showing 7               | showing 8               |    80 |
      | both                  | 201 lots and showing 20 | 200 lots and showing 20 |   200 |
      | visible-zero          | showing 0               | showing 8               |    80 |

  @id-rq-refused-revision-hidden @RQ-2.6 @derived @iceberg @reserved-quantity @revise @each-algorithm
  Scenario: A refused revision leaves the hidden part as it was
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   80 | showing 10 |
      | B     | 97.00 |   80 | showing 10 |
    When A revises to 101 lots
    Then A is refused
    When B revises to 100 lots
    And S sells 500 at 97.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   80 |
      | B     | 97.00 |  100 |
    And the only offer is S for 320 at 97.00

Rule: Once only the visible part is left, a lower total lowers it
  NYSE Liffe US reserved quantity notice, paragraph 2.7.

  @id-rq-lower-visible @RQ-2.7 @stated @iceberg @reserved-quantity @revise @each-algorithm @both-sides
  Scenario Outline: The visible part falls to the new total
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   20 | showing 10 |
    When S sells <sale> at 98.00
    Then the only fill is <sale> with A at 98.00
    When A revises to <total> lots
    Then the bids are:
      | order | price | lots    | hidden |
      | A     | 98.00 | <total> |      0 |

    Examples:
      | case            | sale | total |
      | whole-part-left |   10 |     9 |
      | part-traded     |   13 |     2 |

Rule: A total above the visible quantity leaves the visible part as it is
  NYSE Liffe US reserved quantity notice, paragraph 2.8.

  @id-rq-visible-unchanged @RQ-2.8 @stated @iceberg @reserved-quantity @revise @each-algorithm
  Scenario Outline: Only the hidden part changes
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
    When S sells <sale> at 98.00
    Then the only fill is <sale> with A at 98.00
    When A revises to <total> lots
    Then the bids are:
      | order | price | lots    | hidden   |
      | A     | 98.00 | <shown> | <hidden> |

    Examples:
      | case                 | sale | total | shown | hidden |
      | raised               |   10 |    60 |    10 |     50 |
      | lowered-to-one-above |   10 |    11 |    10 |      1 |
      | part-traded          |    4 |    50 |     6 |     44 |
      | nothing-hidden       |   20 |    25 |    10 |     15 |

  @id-rq-hidden-change-keeps-place @RQ-2.8 @RQ-3.1-time @derived @iceberg @reserved-quantity @revise @price-time @both-sides
  Scenario Outline: The visible part keeps its place
    It is unchanged, and its time priority dates from when it became visible.
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
      | B     | 98.00 |   10 |            |
    When A revises to <total> lots
    And S sells 6 at 98.00
    Then the only fill is 6 with A at 98.00
    And the bids are:
      | order | price | lots | hidden   |
      | A     | 98.00 |    4 | <hidden> |
      | B     | 98.00 |   10 |        0 |

    Examples:
      | case    | total | hidden |
      | raised  |    60 |     50 |
      | lowered |    20 |     10 |
