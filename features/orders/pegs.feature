Feature: Pegged orders that stay

Rule: It takes its price from the book, once, and arrives as a limit order

  @id-ord-peg-primary @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario: A primary peg takes the best price on its own side, and stays there when that changes
    Given any contract
    When A buys 2 at 99.50
    And B buys 3 at 99.75
    And C sells 9 at 100.50
    And P buys 5, pegged to its own side
    Then P is priced at 99.75
    When D buys 1 at 100.00
    And B cancels
    And S sells 3 at 99.50
    Then the only fills are:
      | order | price  | lots |
      | D     | 100.00 |    1 |
      | P     |  99.75 |    2 |
    And the bids are:
      | order | price | lots |
      | P     | 99.75 |    3 |
      | A     | 99.50 |    2 |

  @id-ord-peg-market @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario: A market peg takes the best opposite price and no other, and the rest stays there
    Given any contract
    When A sells 9 at 100.50
    And B sells 3 at 100.25
    And C buys 2 at 99.75
    And P buys 5, pegged to the other side
    Then P is priced at 100.25
    And the only fill is 3 with B at 100.25
    And the bids are:
      | order | price  | lots |
      | P     | 100.25 |    2 |
      | C     |  99.75 |    2 |
    And the only offer is A for 9 at 100.50

  @id-ord-peg-offset @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario Outline: An offset is an amount by which it is less keen
    Given any contract
    When A sells 9 at 100.50
    And B buys 3 at 99.75
    And P buys 5, pegged to <side>, offset by <offset>
    Then P is priced at <price>
    When B cancels
    Then the only bid is P for 5 at <price>

    Examples:
      | case    | side           | offset | price  |
      | primary | its own side   |   0.50 |  99.25 |
      | market  | the other side |   0.25 | 100.25 |
      | zero    | its own side   |      0 |  99.75 |

  @id-ord-peg-queue @ORD-peg @foundation @pegged-orders @price-time @both-sides
  Scenario: It queues by its time of entry
    Given a price-time future
    When A buys 3 at 100.00
    And P buys 5, pegged to its own side
    Then P is priced at 100.00
    When B buys 4 at 100.00
    And S sells 5 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | P     | 100.00 |    2 |
    And the book shows what each order has left

  @id-ord-peg-sets-the-price @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario: It then sets the best price as any order does
    Given any contract
    When A buys 2 at 99.50
    And B buys 3 at 100.00
    And P buys 5, pegged to its own side
    Then P is priced at 100.00
    When B cancels
    And Q sells 4, pegged to the other side
    Then Q is priced at 100.00
    And the only fill is 4 with P at 100.00
    And the book shows what each order has left

  @id-ord-peg-passes-over @ORD-peg @foundation @pegged-orders @price-time @both-sides
  Scenario Outline: Hidden and all-or-none orders do not set that price
    Given a price-time future
    When A buys 3 at 99.75
    And H buys 9 at 100.00, <terms>
    And P buys 5, pegged to its own side
    Then P is priced at 99.75
    When H cancels
    Then the book shows what each order has left

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

    @all-or-none
    Examples:
      | case        | terms       |
      | all-or-none | all or none |

Rule: Without a price that it can have, it does not trade or rest

  @id-ord-peg-no-price @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario: With its side empty it is killed, whatever is on the other and whatever has traded
    Given any contract
    And the last trade was at 100.00
    When A sells 9 at 100.25
    And P buys 5, pegged to its own side
    Then P is killed
    When Q sells 5, pegged to the other side
    Then Q is killed
    And the only offer is A for 9 at 100.25

  @id-ord-peg-bad-offset @ORD-peg @foundation @pegged-orders @each-algorithm @both-sides
  Scenario Outline: An offset may not be below zero, or leave it off the tick
    Given any contract
    When A sells 9 at 100.25
    And B buys 3 at 100.00
    And P buys 5, pegged to its own side, offset by <offset>
    Then P is <fate>
    And the only bid is B for 3 at 100.00

    Examples:
      | case         | offset | fate    |
      | below-zero   |  -0.25 | refused |
      | off-the-tick |  0.001 | killed  |
