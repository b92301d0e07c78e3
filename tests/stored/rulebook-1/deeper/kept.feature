Feature: Kept

  @id-kept-sharing @KEPT-1 @both-sides
  Scenario: Half by time, and half by size
    Given the kept future
    And these bids, in order of entry:
      | order | price | lots |
      | A     |   500 |    2 |
      | B     |   500 |    4 |
    When S sells 2 at 500
    Then the only fills are:
      | order | price | lots |
      | A     |   500 |  1.2 |
      | B     |   500 |  0.8 |

  @id-kept-own-step @KEPT-1
  Scenario: A step of its own, and raw phrases
    Given the kept option
    When A sells 1 at 500, with the field memo set to "x"
    And the engine is sent {"op": "book", "symbol": "L"}
    Then the reply holds {"offers": [{"price": "500"}]}
    And nobody bids

  @id-kept-open @KEPT-1 @interpretation @reading-kept-zero
  Scenario: Zero is a price
    Given the kept future
    When A buys 1 at 0
    Then A is accepted
