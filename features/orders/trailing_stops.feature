Feature: Trailing stops
  Whether the last trade before its entry counts is open, so here the first trade after it is at least as good.

Rule: Its price keeps its distance from the best trade since its entry

  @id-ord-trailing-follows @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: It follows the market up, and does not follow it back
    Given any contract
    And the last trade was at 100.00
    When A buys 20 at 99.75
    And M sells 5, trailing by 1.00
    Then there are no offers
    When B buys 1 at 102.00
    And S sells 1 at 102.00
    Then the only fill is 1 with B at 102.00
    When C buys 1 at 101.25
    And T sells 1 at 101.25
    Then the only fill is 1 with C at 101.25
    When D buys 3 at 100.75
    And U sells 1 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | D     | U      | 100.75 |    1 |
      | D     | M      | 100.75 |    2 |
      | A     | M      |  99.75 |    3 |
    And the only bid is A for 17 at 99.75

  @id-ord-trailing-each-high @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: Each new high moves it, however small the step
    Given any contract
    And the last trade was at 100.00
    When M sells 5, trailing by 1.00
    Given these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.25 |    1 |
      | C     | 100.50 |    1 |
    When T buys 1 at 100.00
    Then the only fill is 1 with A at 100.00
    When U buys 2 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.25 |    1 |
      | C     | 100.50 |    1 |
    When D buys 9 at 99.25
    And S sells 1 at 99.25
    Then the only trades are:
      | buyer | seller | price | lots |
      | D     | S      | 99.25 |    1 |
      | D     | M      | 99.25 |    5 |
    And the only bid is D for 3 at 99.25

  @id-ord-trailing-one-sweep @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: The first price of a sweep moves it, and the last sets it off
    Given any contract
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     | 101.25 |    9 |
    When M sells 5, trailing by 0.50
    And S sells 2 at 101.25
    Then the only trades are:
      | buyer | seller | price  | lots |
      | A     | S      | 102.00 |    1 |
      | B     | S      | 101.25 |    1 |
      | B     | M      | 101.25 |    5 |
    And the only bid is B for 3 at 101.25

  @id-ord-trailing-own-high @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: Each has its own distance, and its own high since its own entry
    Given any contract
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     | 101.25 |    2 |
      | C     | 100.75 |   20 |
    When K sells 2, trailing by 1.50
    And M sells 3, trailing by 1.00
    And S sells 2 at 101.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     | 101.25 |    1 |
    When N sells 4, trailing by 1.00
    And T sells 2 at 100.75
    Then the only trades are:
      | buyer | seller | price  | lots |
      | B     | T      | 101.25 |    1 |
      | C     | T      | 100.75 |    1 |
      | C     | M      | 100.75 |    3 |
    And the only bid is C for 16 at 100.75

  @id-ord-trailing-trades-only @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: Neither a bid that does not trade nor a trade in another instrument moves it
    Given any contract
    And another market, X, in any contract
    And the last trade was at 100.00
    When A buys 9 at 100.00
    And M sells 5, trailing by 0.50
    And B buys 1 at 102.00
    And B cancels
    And C buys 1 at 102.00, in X
    And S sells 1 at 102.00, in X
    Then the only fill is 1 with C at 102.00
    When T sells 1 at 100.00
    Then the only fill is 1 with A at 100.00
    When M cancels
    Then 5 lots of M are cancelled
    And the only bid is A for 8 at 100.00

  @id-ord-trailing-cancel @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: One that has moved can be cancelled, and does not go off
    Given any contract
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 102.00 |    1 |
      | B     |  99.25 |    9 |
    When M sells 5, trailing by 1.00
    And S sells 1 at 102.00
    Then the only fill is 1 with A at 102.00
    When M cancels
    Then 5 lots of M are cancelled
    When T sells 1 at 99.25
    Then the only fill is 1 with B at 99.25
    And the only bid is B for 8 at 99.25

  @id-ord-trailing-limit @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario: With a price it goes off as a limit order, at that price
    Given any contract
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 101.00 |    1 |
      | B     | 100.25 |    3 |
      | C     |  99.00 |    9 |
    When M sells 5 at 99.25, trailing by 0.50
    And S sells 1 at 101.00
    Then the only fill is 1 with A at 101.00
    When T sells 1 at 100.25
    Then the only trades are:
      | buyer | seller | price  | lots |
      | B     | T      | 100.25 |    1 |
      | B     | M      | 100.25 |    2 |
    And the only offer is M for 3 at 99.25
    And the only bid is C for 9 at 99.00

Rule: The trail is a whole number of ticks, one or more

  @id-ord-trailing-refused @ORD-trailing @foundation @trailing-stops @each-algorithm @both-sides
  Scenario Outline: Any other is refused, and one tick is enough
    Given any futures contract with a tick of 0.25
    And the last trade was at 100.00
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     |  99.50 |   20 |
    When M sells 5, <terms>
    Then M is refused
    When N sells 4, trailing by 0.25
    And S sells 2 at 99.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | A     | S      | 100.00 |    1 |
      | B     | S      |  99.50 |    1 |
      | B     | N      |  99.50 |    4 |

    Examples:
      | case         | terms                    |
      | none         | as a trailing stop order |
      | zero         | trailing by 0            |
      | below-zero   | trailing by -0.25        |
      | off-the-tick | trailing by 0.30         |
