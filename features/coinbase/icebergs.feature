Feature: Icebergs

Rule: The hidden part trades before a new slice shows

  @id-cb-iceberg-example @CB-iceberg @example @coinbase @iceberg @both-sides
  Scenario: A second taker fills the second slice, and then the hidden 0.4
    Coinbase does not give that taker's size, so it is just enough here.

    Given a Coinbase product
    When A buys 1 at 25000, showing 0.3
    And S sells 0.3 at 25000
    Then the only fill is 0.3 with A at 25000
    And the only bid is A for 0.3 at 25000
    When T sells 0.7 at 25000
    Then the only fills are:
      | order | price | lots |
      | A     | 25000 |  0.3 |
      | A     | 25000 |  0.4 |
    And the book is empty

  @id-cb-iceberg-hidden-queue @CB-iceberg @stated @coinbase @iceberg @both-sides
  Scenario: All that shows trades first, and then the earlier hidden part, without being sliced
    Given a Coinbase product
    And these offers, in order of entry:
      | order | price  | lots | terms     |
      | A     | 100.00 |   10 | showing 2 |
      | B     | 100.00 |   10 | showing 3 |
      | C     | 100.00 |    2 |           |
      | D     | 100.01 |    9 |           |
    When T buys 12 at 100.01
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.00 |    3 |
      | C     | 100.00 |    2 |
      | A     | 100.00 |    5 |

  @id-cb-iceberg-own-time @CB-iceberg @derived @coinbase @iceberg @both-sides
  Scenario: A new slice goes to the back, and its hidden part stays where it was
    The hidden parts form a queue of their own, and only the slice is said to move.

    Given a Coinbase product
    And these offers, in order of entry:
      | order | price  | lots | terms     |
      | A     | 100.00 |   10 | showing 2 |
      | B     | 100.00 |   10 | showing 3 |
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    And the offers are:
      | order | price  | lots |
      | B     | 100.00 |    3 |
      | A     | 100.00 |    2 |
    When U buys 9 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    3 |
      | A     | 100.00 |    2 |
      | A     | 100.00 |    4 |

  @id-cb-iceberg-new-slice @CB-iceberg @stated @coinbase @iceberg @both-sides
  Scenario: The slice that shows after the match is a whole one
    Given a Coinbase product
    When A sells 10 at 100.00, showing 3
    And T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    And the offers are:
      | order | price  | lots | hidden |
      | A     | 100.00 |    3 |      3 |

Rule: It shows over a tenth

  @id-cb-iceberg-size @CB-iceberg-size @stated @coinbase @iceberg @both-sides
  Scenario: Exactly a tenth is refused
    Given a Coinbase product
    When X buys 1 at 100.00, showing 0.1
    Then X is killed
    When A buys 1 at 100.00, showing 0.10000001
    Then the only bid is A for 0.10000001 at 100.00
