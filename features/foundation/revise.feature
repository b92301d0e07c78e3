Feature: Revising an order

Rule: A revision rests exactly what it asks for

  @id-fnd-revise-after-fill @FND-revise @foundation @each-algorithm @revise @both-sides
  Scenario Outline: The new quantity is what remains, whatever has already traded
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 4 at 98.00
    Then the only fill is 4 with A at 98.00
    When A revises to <change>
    Then the only bid is A for <lots> at <price>
    When T sells <lots> at <price>
    Then the only fill is <lots> with A at <price>
    And the book is empty

    Examples:
      | case  | change                       | lots | price |
      | less  | 3 lots                       |    3 | 98.00 |
      | more  | 8 lots                       |    8 | 98.00 |
      | price | a price of 98.25             |    6 | 98.25 |
      | both  | 12 lots and a price of 97.75 |   12 | 97.75 |

  @id-fnd-revise-crosses @FND-revise @foundation @each-algorithm @revise @both-sides
  Scenario: A revision that crosses trades at the resting prices, within its new limit
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.25 |    4 |
      | Y     | 98.50 |    4 |
      | Z     | 99.00 |    4 |
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When A revises to a price of 98.75
    Then the only fills are:
      | order | price | lots |
      | X     | 98.25 |    4 |
      | Y     | 98.50 |    4 |
    And the only bid is A for 2 at 98.75
    And the only offer is Z for 4 at 99.00

  @id-fnd-revise-invalid @FND-revise @foundation @each-algorithm @revise
  Scenario Outline: A revision that is refused changes nothing
    A swap need not trade in whole lots, so the fraction is for futures alone.
    Given any <kind>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
    When A revises to <bad>
    Then A is refused
    When A revises to 5 lots and a price of 98.25
    Then the bids are:
      | order | price | lots |
      | A     | 98.25 |    5 |
      | B     | 98.00 |   10 |

    @FND-tick
    Examples: Prices
      | case     | kind     | bad                          |
      | off-tick | contract | 5 lots and a price of 98.255 |

    @FND-quantity
    Examples: Quantities
      | case     | kind             | bad                           |
      | negative | contract         | -5 lots and a price of 98.25  |
      | fraction | futures contract | 5.5 lots and a price of 98.25 |

Rule: A change of price, or an increase, costs an order its place

  @id-fnd-revise-increase @FND-revise-priority @foundation @price-time @revise @both-sides
  Scenario: An order that grows by one lot goes to the back
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
    When A revises to 11 lots
    And S sells 12 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    2 |
    And the only bid is A for 9 at 98.00

  @id-fnd-revise-increase-after-fill @FND-revise-priority @foundation @price-time @revise @both-sides
  Scenario: Growing back towards its first size is an increase too
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
    When S sells 6 at 98.00
    Then the only fill is 6 with A at 98.00
    When A revises to 7 lots
    And T sells 12 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    2 |
    And the only bid is A for 5 at 98.00

  @id-fnd-revise-price @FND-revise-priority @foundation @price-time @revise @both-sides
  Scenario Outline: An order that moves joins the back of its new queue
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | <old> |   10 |
      | B     | 98.00 |   10 |
    When A revises to a price of 98.00
    And S sells 12 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    2 |
    And the only bid is A for 8 at 98.00

    Examples:
      | case     | old   |
      | improved | 97.99 |
      | worsened | 98.01 |

  @id-fnd-revise-price-and-less @FND-revise-priority @foundation @price-time @revise @both-sides
  Scenario: An order that moves goes to the back, even if it also shrinks
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 97.99 |   10 |
      | B     | 98.00 |   10 |
    When A revises to 5 lots and a price of 98.00
    And S sells 12 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    2 |
    And the only bid is A for 3 at 98.00

  @id-fnd-revise-reduction @FND-revise-priority @interpretation @reading-reduction @price-time @revise
  Scenario: An order that shrinks keeps its place
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
    When A revises to 9 lots
    And S sells 12 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |    9 |
      | B     | 98.00 |    3 |
    And the only bid is B for 7 at 98.00
