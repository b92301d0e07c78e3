Feature: Orders that do not wait

Rule: A market order takes the best prices there are

  @id-fnd-market @FND-market @foundation @each-algorithm @market-orders @both-sides
  Scenario: It trades through several prices, each at the resting order's
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.50 |   10 |
      | C     | 97.50 |   10 |
    When S sells 14 at market
    Then the only fills are:
      | order | price | lots |
      | B     | 98.50 |   10 |
      | A     | 98.00 |    4 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |    6 |
      | C     | 97.50 |   10 |

  @id-fnd-market-remainder @FND-market @interpretation @reading-market-remainder @each-algorithm @market-orders
  Scenario: What it cannot fill is cancelled
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 14 at market
    Then the only fill is 10 with A at 98.00
    And 4 lots of S are cancelled
    And the book is empty

  @id-fnd-market-no-liquidity @FND-market @interpretation @reading-market-remainder @each-algorithm @market-orders
  Scenario: With nothing on the other side, it trades nothing and leaves no trace
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When B buys 4 at market
    Then B is killed
    When S sells 4 at market
    Then the only fill is 4 with A at 98.00
    And the only bid is A for 6 at 98.00

  @id-fnd-market-own-side @FND-market @foundation @each-algorithm @market-orders @both-sides
  Scenario: It never trades with its own side
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.50 |    4 |
    When B buys 4 at market
    Then the only fill is 4 with X at 98.50
    And the only bid is A for 10 at 98.00

Rule: An immediate-or-cancel order never rests

  @id-fnd-ioc-part @FND-ioc @foundation @each-algorithm @ioc @both-sides
  Scenario: It trades within its limit, and the rest is cancelled
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.50 |    4 |
      | B     | 98.25 |    4 |
      | C     | 98.00 |   10 |
    When S sells 10 at 98.25, immediate or cancel
    Then the only fills are:
      | order | price | lots |
      | A     | 98.50 |    4 |
      | B     | 98.25 |    4 |
    And 2 lots of S are cancelled
    And the only bid is C for 10 at 98.00
    When D buys 2 at 98.25
    Then nothing trades

  @id-fnd-ioc-none @FND-ioc @foundation @each-algorithm @ioc @both-sides
  Scenario: Out of reach it leaves no trace; within reach it fills
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 4 at 98.25, immediate or cancel
    Then S is killed
    When T sells 4 at 98.00, immediate or cancel
    Then the only fill is 4 with A at 98.00
    And the only bid is A for 6 at 98.00

Rule: A fill-or-kill order fills wholly or not at all

  @id-fnd-fok-one-short @FND-fok @foundation @each-algorithm @fok @both-sides
  Scenario: One lot short kills it; exactly enough fills it
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.50 |    4 |
      | B     | 98.25 |    3 |
      | C     | 98.25 |    3 |
    When S sells 11 at 98.25, fill or kill
    Then S is killed
    When T sells 10 at 98.25, fill or kill
    Then the only fills are:
      | order | price | lots |
      | A     | 98.50 |    4 |
      | B     | 98.25 |    3 |
      | C     | 98.25 |    3 |
    And the book is empty

  @id-fnd-fok-limit @FND-fok @foundation @each-algorithm @fok @both-sides
  Scenario: Volume beyond its limit does not count
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.25 |    4 |
      | B     | 98.00 |   50 |
    When S sells 10 at 98.25, fill or kill
    Then S is killed
    When T sells 10 at 98.00, fill or kill
    Then the only fills are:
      | order | price | lots |
      | A     | 98.25 |    4 |
      | B     | 98.00 |    6 |
    And the only bid is B for 44 at 98.00

  @id-fnd-fok-empty @FND-fok @foundation @each-algorithm @fok @both-sides
  Scenario: Cancelled volume does not count, and an empty book kills it
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When A cancels
    And S sells 1 at 98.00, fill or kill
    Then S is killed
    When B buys 10 at 98.00
    And T sells 1 at 98.00, fill or kill
    Then the only fill is 1 with B at 98.00
    And the only bid is B for 9 at 98.00

  @id-fnd-fok-market @FND-fok @foundation @each-algorithm @fok @market-orders @both-sides
  Scenario: With no limit, one lot short still kills it
    An engine may refuse the two terms together. It may not take the order and fill a part.
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.25 |    4 |
      | B     | 98.00 |    6 |
    When S sells 11 at market, fill or kill
    Then S is killed
    When T sells 5 at market
    Then the only fills are:
      | order | price | lots |
      | A     | 98.25 |    4 |
      | B     | 98.00 |    1 |
    And the only bid is B for 5 at 98.00

  @id-fnd-fok-many-prices @FND-fok @foundation @each-algorithm @fok
  Scenario: It counts every price within its limit
    Given any contract
    And 30 offers of 1 lot each one tick apart from 98.00
    When B buys 31 at 110.00, fill or kill
    Then B is killed
    When C buys 30 at 110.00, fill or kill
    Then every resting order fills wholly at its own price
    And the book is empty
