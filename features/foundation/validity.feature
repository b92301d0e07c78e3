Feature: What makes an order valid

Rule: A price is a whole number of ticks

  @id-fnd-tick @FND-tick @foundation @each-algorithm
  Scenario Outline: A price between ticks is refused
    Given any futures contract with a tick of <tick>
    When A <acts> 10 at <off>
    Then A is refused
    When B <acts> 10 at <on>
    Then the only <side> is B for 10 at <on>

    Examples:
      | case             | tick  | off    | on     | acts  | side  |
      | half-a-tick      |  0.01 | 98.005 |  98.01 | buys  | bid   |
      | same-decimals    | 0.005 | 98.003 | 98.005 | sells | offer |
      | inexact-in-float |   0.1 |  98.35 |   98.3 | buys  | bid   |

Rule: A quantity is a whole number of lots, one or more

  @id-fnd-quantity @FND-quantity @foundation @each-algorithm @both-sides
  Scenario Outline: An order for no lots, or fewer, is refused
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells <lots> at 98.00
    Then S is refused
    When T sells 1 at 98.00
    Then the only fill is 1 with A at 98.00
    And the only bid is A for 9 at 98.00

    Examples:
      | case     | lots |
      | zero     |    0 |
      | negative |   -1 |

  @id-fnd-quantity-fraction @FND-quantity @foundation @each-algorithm
  Scenario: A future trades in whole lots
    Given any futures contract
    When A buys 1.5 at 98.00
    Then A is refused
    When B buys 2 at 98.00
    Then the only bid is B for 2 at 98.00

Rule: An id names one order

  @id-fnd-id-resting @FND-id @foundation @each-algorithm @both-sides
  Scenario: A resting order's id is refused, and that order is unharmed
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When A buys 5 at 97.50
    Then A is refused
    When B buys 5 at 97.50
    And A cancels
    Then 10 lots of A are cancelled
    And the only bid is B for 5 at 97.50

  @id-fnd-id-finished @FND-id @interpretation @reading-finished-id @each-algorithm
  Scenario: A finished order's id is refused too
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When A cancels
    And A buys 5 at 98.00
    Then A is refused
    When B buys 5 at 98.00
    Then the only bid is B for 5 at 98.00

Rule: A limit of zero is a limit

  @id-fnd-zero-bid @FND-zero @foundation @each-algorithm
  Scenario: A bid of zero does not lift an offer
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   10 |
    When A buys 4 at 0
    Then A rests or is refused
    When B buys 4 at 98.00
    Then the only fill is 4 with X at 98.00
    And the only offer is X for 6 at 98.00

  @id-fnd-zero-offer @FND-zero @foundation @each-algorithm
  Scenario: An offer of zero that meets no bid is not cancelled as a market order would be
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   10 |
    When S sells 4 at 0
    Then S rests or is refused

  @id-fnd-zero-accepted @FND-zero @interpretation @reading-nonpositive-price @each-algorithm
  Scenario: Prices of zero and less rank and trade like any other
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | -0.50 |   10 |
      | B     |     0 |   10 |
      | C     | -0.25 |   10 |
    When S sells 25 at -0.25
    Then the only fills are:
      | order | price | lots |
      | B     |     0 |   10 |
      | C     | -0.25 |   10 |
    And the only bid is A for 10 at -0.50
    And the only offer is S for 5 at -0.25

Rule: Prices are exact

  @id-fnd-exact @FND-exact @foundation @each-algorithm
  Scenario Outline: Prices one tick apart stay apart, and trade as they were given
    Given any futures contract with a tick of <tick>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | <low> |   10 |
    When S sells 10 at <high>
    Then nothing trades
    When T sells 4 at <low>
    Then the only fill is 4 with A at <low>
    When B buys 4 at <high>
    Then the only fill is 4 with S at <high>
    And the only bid is A for 6 at <low>
    And the only offer is S for 6 at <high>

    Examples:
      | case               | tick       | low               | high              |
      | cut-short-in-float |       0.01 |              1.14 |              1.15 |
      | three-places       |      0.005 |            98.005 |            98.010 |
      | eight-places       | 0.00000001 |        1.00000001 |        1.00000002 |
      | one-double         | 0.00000001 | 90071992.54740001 | 90071992.54740002 |
