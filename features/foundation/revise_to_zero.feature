Feature: A revision to a price of zero

Rule: Zero is a price, in a revision as on entry
  An engine may refuse it, but must not take it to mean any price.

  @id-fnd-zero-revision @FND-zero @FND-revise @foundation @revise @each-algorithm
  Scenario: A bid revised to zero does not lift an offer
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   10 |
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 97.00 |    4 |
    When A revises to a price of 0
    Then A rests or is refused
    When B buys 4 at 98.00
    Then the only fill is 4 with X at 98.00
    And the only offer is X for 6 at 98.00
