Feature: How an iceberg shows and refills
  These mechanics belong to any iceberg. The dates and sizes are ones that the venue's policy allows, so
  that a fault here is not hidden by a difference of policy.

Rule: Only the visible part shows, until it has wholly traded
  NYSE Liffe US reserved quantity notice, paragraph 1.2.

  @id-rq-shows @RQ-1.2 @stated @iceberg @each-algorithm @both-sides
  Scenario: A part fill shrinks the visible part, and discloses nothing
    Given any contract
    When A buys 100 at 98.00, showing 10
    Then the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     90 |
    When S sells 9 at 98.00
    Then the only fill is 9 with A at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    1 |     90 |

  @id-rq-cancel @RQ-1.2 @FND-cancel @derived @iceberg @each-algorithm @both-sides
  Scenario: A cancel takes the hidden part too
    The hidden lots belong to the one order, so none can trade after it is cancelled.
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |  100 | showing 10 |
    When A cancels
    Then 100 lots of A are cancelled
    When S sells 5 at 98.00
    Then nothing trades
    And the only offer is S for 5 at 98.00

Rule: A used-up visible part is refilled from the hidden part
  NYSE Liffe US reserved quantity notice, paragraph 3.2 and section 4.

  @id-rq-refill @RQ-3.2-refill @stated @iceberg @each-algorithm @both-sides
  Scenario Outline: Each refill is of the set size
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |  100 | showing 10 |
    When S sells <sale> at 98.00
    Then the only fill is <sale> with A at 98.00
    And the bids are:
      | order | price | lots    | hidden   |
      | A     | 98.00 | <shown> | <hidden> |

    Examples:
      | case        | sale | shown | hidden |
      | exactly     |   10 |    10 |     80 |
      | through-two |   24 |     6 |     70 |

  @id-rq-refill-revised @RQ-3.2-refill @stated @iceberg @revise @each-algorithm
  Scenario: After a revision, refills are of the revised size
    Whether the new size shows at once or not, ten lots later a fresh part of 5 is showing.
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to showing 5
    And S sells 10 at 98.00
    Then the only fill is 10 with A at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    5 |     35 |

  @id-rq-last-refill @RQ-4 @stated @iceberg @each-algorithm @both-sides
  Scenario: The last refill is whatever is left
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   23 | showing 10 |
    When S sells 20 at 98.00
    Then the only fill is 20 with A at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    3 |      0 |
    When T sells 10 at 98.00
    Then the only fill is 3 with A at 98.00
    And the only offer is T for 7 at 98.00

  @id-rq-before-worse-price @RQ-3.2-refill @FND-best-price @derived @iceberg @each-algorithm @both-sides
  Scenario: A sale goes on through the refills before it takes a worse price
    Each refill is an order at the best price, and the best price trades first.
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | B     | 98.00 |   10 |            |
      | A     | 98.25 |   30 | showing 10 |
    When S sells 35 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.25 |   30 |
      | B     | 98.00 |    5 |
    And the only bid is B for 5 at 98.00

  @id-rq-fok @RQ-3.2-refill @FND-fok @derived @iceberg @fok @each-algorithm @both-sides
  Scenario: A fill-or-kill order counts hidden volume, to the lot
    Refills trade with the same incoming order, so all 30 lots are there for it.
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
    When S sells 31 at 98.00, fill or kill
    Then S is killed
    When T sells 30 at 98.00, fill or kill
    Then the only fill is 30 with A at 98.00
    And the book is empty

Rule: An iceberg that trades on entry loses no volume, and leaves no crossed book
  NYSE Liffe US reserved quantity notice, paragraph 3.2.

  @id-rq-entry @RQ-3.2-refill @derived @iceberg @each-algorithm @both-sides
  Scenario: It trades past its visible size, and hides what is left
    Slice by slice or all at once, it ends with 30 lots, a whole slice of them showing.
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |    7 |
      | Y     | 98.25 |   13 |
    When A buys 50 at 98.25, showing 10
    Then the only fills are:
      | order | price | lots |
      | X     | 98.00 |    7 |
      | Y     | 98.25 |   13 |
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.25 |   10 |     20 |

  @id-rq-entry-two-icebergs @RQ-3.2-refill @derived @iceberg @each-algorithm @both-sides
  Scenario: Two icebergs trade until one is gone
    Both keep refilling while they cross.
    Given any contract
    And these offers, in order of entry:
      | order | price | lots | terms     |
      | X     | 98.00 |   25 | showing 4 |
    When A buys 60 at 98.00, showing 10
    Then the only fill is 25 with X at 98.00
    And there are no offers
    When A cancels
    Then 35 lots of A are cancelled
    And the book is empty

  @id-rq-revision-crosses @RQ-3.2-refill @FND-revise @derived @iceberg @revise @each-algorithm @both-sides
  Scenario: An iceberg revised across the market trades, and is still an iceberg
    It trades like a new order, and keeps its visible quantity.
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.25 |   20 |
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
    When A revises to a price of 98.25
    Then the only fill is 20 with X at 98.25
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.25 |   10 |     20 |
