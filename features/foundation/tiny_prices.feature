Feature: Prices close to zero

Rule: A tiny price is reported as a plain decimal, like any other
  Many languages write such a number with an exponent, as 5e-07, unless told not to.

  @id-fnd-exact-tiny @FND-exact @foundation @each-algorithm
  Scenario: A price under a millionth rests and trades as it was given
    Given any futures contract with a tick of 0.0000001
    And these bids, in order of entry:
      | order | price     | lots |
      | A     | 0.0000005 |   10 |
    When S sells 4 at 0.0000005
    Then the only fill is 4 with A at 0.0000005
    And the only bid is A for 6 at 0.0000005
