Feature: Minimum quantity

Rule: An order trades only if its minimum is there within its limit
  Whether one whose minimum is not met is killed or rests is open.

  @id-ord-minimum-unmet @ORD-minimum @foundation @min-quantity @each-algorithm @both-sides
  Scenario: One lot short, nothing trades, whatever lies beyond the limit
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
      | C     | 100.50 |   20 |
    When M buys 10 at 100.25, with a minimum of 8
    Then M is killed or waits
    And the offers are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
      | C     | 100.50 |   20 |

  @id-ord-minimum-met @ORD-minimum @foundation @min-quantity @each-algorithm @both-sides
  Scenario: Exactly the minimum, over two prices, is enough, and what is left rests with no minimum
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
      | C     | 100.50 |   20 |
    When M buys 15 at 100.25, with a minimum of 7
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
    When S sells 1 at 100.25
    Then the only fill is 1 with M at 100.25
    And the only bid is M for 7 at 100.25
    And the only offer is C for 20 at 100.50

  @id-ord-minimum-shares @ORD-minimum @foundation @min-quantity @pro-rata @both-sides
  Scenario: It then trades as any other would: beyond the minimum, and in fills that are each below it
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | B     | 100.00 |   70 |
    When M buys 20 at 100.00, with a minimum of 15
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    6 |
      | B     | 100.00 |   14 |
    And the book shows what each order has left

  @id-ord-minimum-lapses @ORD-minimum @foundation @min-quantity @revise @price-time @both-sides
  Scenario: A minimum that has lapsed does not come back with a revision
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    6 |
      | B     | 100.25 |    2 |
    When M buys 20 at 100.00, with a minimum of 6
    Then the only fill is 6 with A at 100.00
    When M revises to a price of 100.25
    Then the only fill is 2 with B at 100.25
    When M revises to 3 lots
    Then the only bid is M for 3 at 100.25

Rule: Reserves and hidden orders count towards it

  @id-ord-minimum-unseen-met @ORD-minimum @foundation @min-quantity @price-time @both-sides
  Scenario Outline: Lots that do not show make up the minimum
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms   |
      | A     | 100.00 |   30 | <terms> |
      | B     | 100.25 |    2 |         |
    When M buys 40 at 100.25, with a minimum of 32
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | B     | 100.25 |    2 |
    And the only bid is M for 8 at 100.25

    @iceberg
    Examples:
      | case    | terms      |
      | reserve | showing 10 |

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

  @id-ord-minimum-unseen-unmet @ORD-minimum @foundation @min-quantity @iceberg @price-time @both-sides
  Scenario: An iceberg counts for what it has left, and no more
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   30 | showing 10 |
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When M buys 40 at 100.00, with a minimum of 27
    Then M is killed or waits
    And the offers are:
      | order | price  | lots | hidden |
      | A     | 100.00 |    6 |     20 |

  @id-ord-minimum-all-or-none @ORD-minimum @foundation @min-quantity @all-or-none @price-time @both-sides
  Scenario: An all-or-none order counts only if it can be taken whole
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | A     | 100.00 |    3 |             |
      | B     | 100.25 |   20 | all or none |
    When M buys 10 at 100.25, with a minimum of 5
    Then M is killed or waits
    And the offers are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |   20 |

Rule: A minimum is a whole number of lots, up to the order's size

  @id-ord-minimum-refused @ORD-minimum @foundation @min-quantity @price-time @both-sides
  Scenario Outline: Any other is refused, though the lots are there
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   30 |
    When M buys 10 at 100.00, with a minimum of <wrong>
    Then M is refused
    When N buys 10 at 100.00, with a minimum of <right>
    Then the only fill is 10 with A at 100.00
    And the only offer is A for 20 at 100.00

    Examples:
      | case           | wrong | right |
      | above-the-size |    11 |    10 |
      | below-zero     |    -1 |     1 |
      | part-of-a-lot  |   2.5 |     2 |
