Feature: Topping up an order whose reserve has run out

Rule: A higher total changes neither what shows nor the size of later refills
  NYSE Liffe US reserved quantity notice, paragraphs 2.8 and 3.2.

  @id-rq-top-up-refill @RQ-3.2-refill @RQ-2.8 @derived @iceberg @reserved-quantity @revise @each-algorithm @both-sides
  Scenario Outline: The next refill is the visible quantity as first set
    The trader revised only the total, so the visible quantity is still 10.
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
    When S sells <sale> at 98.00
    Then the only fill is <sale> with A at 98.00
    When A revises to 50 lots
    And T sells <shown> at 98.00
    Then the only fill is <shown> with A at 98.00
    And the bids are:
      | order | price | lots | hidden   |
      | A     | 98.00 |   10 | <hidden> |

    Examples:
      | case            | sale | shown | hidden |
      | whole-part-left |   20 |    10 |     30 |
      | part-traded     |   23 |     7 |     33 |
