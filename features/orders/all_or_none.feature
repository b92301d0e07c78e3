Feature: All-or-none orders

Rule: On arrival it fills from as many orders as it needs, or else rests and shows

  @id-ord-aon-arrives @ORD-all-or-none @foundation @all-or-none @each-algorithm @both-sides
  Scenario: One lot short, it rests in a book that looks crossed, and with just enough it fills
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
      | C     | 100.50 |   20 |
    When M buys 8 at 100.25, all or none
    Then nothing trades
    And the only bid is M for 8 at 100.25
    When M cancels
    And N buys 7 at 100.25, all or none
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.25 |    4 |
    And the only offer is C for 20 at 100.50

  @id-ord-aon-unseen @ORD-all-or-none @foundation @all-or-none @price-time @both-sides
  Scenario Outline: It fills from lots that do not show
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms   |
      | A     | 100.00 |   30 | <terms> |
    When N buys 30 at 100.00, all or none
    Then the only fill is 30 with A at 100.00
    And the book is empty

    @iceberg
    Examples:
      | case    | terms      |
      | reserve | showing 10 |

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

Rule: While it rests, an order fills it or passes over it
  Whether its turn is by time, or after the other orders at its price, is open.

  @id-ord-aon-rests @ORD-all-or-none @foundation @all-or-none @each-algorithm @both-sides
  Scenario: An order one lot too small goes on to the next price, and one that is just large enough fills it
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | N     | 100.00 |    8 | all or none |
      | A     | 100.25 |   20 |             |
    When T buys 7 at 100.25
    Then the only fill is 7 with A at 100.25
    When U buys 8 at 100.25
    Then the only fill is 8 with N at 100.00
    And the only offer is A for 13 at 100.25

  @id-ord-aon-lots-left @ORD-all-or-none @foundation @all-or-none @price-time @both-sides
  Scenario: It is the lots left when its turn comes that count, and a smaller one behind it can still fill
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | A     | 100.00 |    3 |             |
      | M     | 100.25 |    8 | all or none |
      | N     | 100.25 |    5 | all or none |
    When T buys 10 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | N     | 100.25 |    5 |
    And the only bid is T for 2 at 100.25
    And the only offer is M for 8 at 100.25

  @id-ord-aon-keeps-place @ORD-all-or-none @foundation @all-or-none @price-time @both-sides
  Scenario: It does not hold up the order behind it, and keeps its place when passed over
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | M     | 100.00 |    8 | all or none |
      | A     | 100.00 |    3 |             |
      | N     | 100.00 |    8 | all or none |
    When T buys 3 at 100.00
    Then the only fill is 3 with A at 100.00
    When U buys 8 at 100.00
    Then the only fill is 8 with M at 100.00
    And the only offer is N for 8 at 100.00

  @id-ord-aon-pro-rata @ORD-all-or-none @foundation @all-or-none @pro-rata @both-sides
  Scenario: Under pro rata it takes no part share
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | A     | 100.00 |   30 |             |
      | N     | 100.00 |  100 | all or none |
      | B     | 100.00 |   70 |             |
    When T buys 20 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    6 |
      | B     | 100.00 |   14 |
    When U buys 180 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   24 |
      | N     | 100.00 |  100 |
      | B     | 100.00 |   56 |
    And the book is empty

  @id-ord-aon-not-counted @ORD-all-or-none @foundation @all-or-none @fok @price-time @both-sides
  Scenario: A fill-or-kill order counts it only if it can take all of it
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | A     | 100.00 |    3 |             |
      | N     | 100.25 |    8 | all or none |
    When T buys 7 at 100.25, fill or kill
    Then T is killed
    When U buys 11 at 100.25, fill or kill
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | N     | 100.25 |    8 |
    And the book is empty

  @id-ord-aon-two @ORD-all-or-none @foundation @all-or-none @price-time @both-sides
  Scenario: Two all-or-none orders trade only if both fill
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | N     | 100.00 |    8 | all or none |
    When T buys 7 at 100.00, all or none
    And T cancels
    And U buys 9 at 100.00, all or none
    And U cancels
    And V buys 8 at 100.00, all or none
    Then the only fill is 8 with N at 100.00
    And the book is empty

Rule: It stays all or none through revisions

  @id-ord-aon-revised @ORD-all-or-none @foundation @all-or-none @revise @price-time @both-sides
  Scenario: It is the new size that must fill, and a new price arrives again
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    4 |
      | B     | 100.50 |    5 |
    When N buys 5 at 100.00, all or none
    And N revises to 9 lots
    And S sells 5 at 100.00
    Then nothing trades
    When S cancels
    And N revises to a price of 100.25
    Then the only bid is N for 9 at 100.25
    When N revises to a price of 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.25 |    4 |
      | B     | 100.50 |    5 |
    And the book is empty
