Feature: Orders rest, and trade at the right price

Rule: An order that cannot trade rests

  @id-fnd-rests-empty-book @FND-rests @foundation @each-algorithm @both-sides
  Scenario: An order into an empty book rests
    Given any contract
    When A buys 10 at 98.00
    Then nothing trades
    And the only bid is A for 10 at 98.00

  @id-fnd-rests-apart @FND-rests @FND-limit @foundation @each-algorithm @both-sides
  Scenario: Orders that are apart do not trade
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.25 |   10 |
    When A buys 10 at 98.00
    Then nothing trades
    And the only bid is A for 10 at 98.00
    And the only offer is X for 10 at 98.25

  @id-fnd-rests-remainder @FND-rests @foundation @each-algorithm @both-sides
  Scenario: An order that empties the other side rests with what it has left
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 25 at 97.50
    Then the only fill is 10 with A at 98.00
    And the only offer is S for 15 at 97.50
    When B buys 15 at 97.50
    Then the only fill is 15 with S at 97.50
    And the book is empty

Rule: The best price trades first

  @id-fnd-best-price-newest @FND-best-price @foundation @each-algorithm @both-sides
  Scenario: A newer order at a better price goes before an older one
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.50 |   10 |
      | C     | 98.25 |   10 |
    When S sells 14 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.50 |   10 |
      | C     | 98.25 |    4 |
    And the bids are:
      | order | price | lots |
      | C     | 98.25 |    6 |
      | A     | 98.00 |   10 |

  @id-fnd-best-price-by-value @FND-best-price @foundation @each-algorithm @both-sides
  Scenario: Prices rank by value, not by their digits
    Given any contract
    And these bids, in order of entry:
      | order | price  | lots |
      | A     |  99.50 |   10 |
      | B     | 100.00 |   10 |
      | C     |  100.5 |   10 |
    When S sells 15 at 99.50
    Then the only fills are:
      | order | price  | lots |
      | C     | 100.50 |   10 |
      | B     | 100.00 |    5 |
    And the bids are:
      | order | price  | lots |
      | B     | 100.00 |    5 |
      | A     |  99.50 |   10 |

Rule: A trade takes the resting order's price

  @id-fnd-trade-price @FND-trade-price @foundation @each-algorithm @both-sides
  Scenario: An order priced through the market trades at the resting price
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.50 |   10 |
    When S sells 4 at 98.00
    Then the only fill is 4 with A at 98.50
    And the only bid is A for 6 at 98.50

Rule: An order never trades beyond its limit

  @id-fnd-limit-sweep @FND-limit @FND-trade-price @foundation @each-algorithm @both-sides
  Scenario: A sweep takes the price at its limit, and stops there
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.50 |   10 |
      | B     | 98.25 |   10 |
      | C     | 98.00 |   10 |
    When S sells 30 at 98.25
    Then the only fills are:
      | order | price | lots |
      | A     | 98.50 |   10 |
      | B     | 98.25 |   10 |
    And the only bid is C for 10 at 98.00
    And the only offer is S for 10 at 98.25

  @id-fnd-limit-one-tick @FND-limit @foundation @each-algorithm @both-sides
  Scenario: One tick short is not enough
    Given any futures contract with a tick of 0.01
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 10 at 98.01
    Then nothing trades
    When T sells 4 at 98.00
    Then the only fill is 4 with A at 98.00
    And the only bid is A for 6 at 98.00
    And the only offer is S for 10 at 98.01

Rule: A good-till-cancelled order is an ordinary order while the market is open

  @id-fnd-gtc @FND-gtc @foundation @each-algorithm @gtc @both-sides
  Scenario: It trades on entry, rests, and trades again
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |    4 |
    When A buys 10 at 98.00, good till cancelled
    Then the only fill is 4 with X at 98.00
    When S sells 5 at 98.00
    Then the only fill is 5 with A at 98.00
    And the only bid is A for 1 at 98.00

  @id-fnd-gtc-queue @FND-gtc @FND-time @foundation @price-time @gtc @both-sides
  Scenario: It takes its turn among day orders
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 98.00 |   10 | for the day         |
      | B     | 98.00 |   10 | good till cancelled |
      | C     | 98.00 |   10 |                     |
    When S sells 15 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |    5 |
    And the bids are:
      | order | price | lots |
      | B     | 98.00 |    5 |
      | C     | 98.00 |   10 |
