Feature: Recovery

Rule: A restart changes nothing

  @id-ord-recovery @ORD-recovery @foundation @recovery @each-algorithm @both-sides
  Scenario: Orders keep their places, and what they had left
    Given any contract
    And these bids, in order of entry:
      | order | price  | lots |
      | C     | 100.25 |    9 |
      | B     | 100.00 |    4 |
      | A     | 100.00 |    5 |
    When S sells 3 at 100.25
    Then the only fill is 3 with C at 100.25
    When the engine restarts
    Then the book is unchanged
    When T sells 7 at 100.25
    Then the only fill is 6 with C at 100.25
