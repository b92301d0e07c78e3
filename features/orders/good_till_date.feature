Feature: Good till date

Rule: The order rests until its time, and expires once the clock has passed that
  Whether it is live at that very instant is open.

  @id-ord-gtd-expires @ORD-gtd @foundation @gtd @each-algorithm @both-sides
  Scenario Outline: It trades a thousandth of a second before, and what is left is gone a thousandth after
    Given any contract
    When A sells 9 at 100.00, good for <life> seconds
    And <before> seconds pass
    And T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When 0.002 seconds pass
    Then 7 lots of A expire
    And the book is empty
    When U buys 1 at 100.00
    Then nothing trades
    When A cancels
    Then A is refused

    Examples:
      | case             | life  | before |
      | whole-second     |    60 | 59.999 |
      | part-of-a-second | 60.25 | 60.249 |
      | within-a-second  |  0.75 |  0.749 |

  @id-ord-gtd-several @ORD-gtd @foundation @gtd @each-algorithm @both-sides
  Scenario: Each goes at its own time, whatever their order of entry and their market, and other orders stay
    Given any contract
    And another market, X, in any contract
    And these offers, in order of entry:
      | order | price  | lots | terms                      |
      | A     | 100.00 |    2 | good for 300 seconds       |
      | B     | 100.00 |    3 | good for 100 seconds       |
      | C     | 100.00 |    4 |                            |
      | D     | 100.25 |    5 | good for 50 seconds        |
      | E     | 100.00 |    6 | good for 100 seconds       |
      | F     | 100.00 |    7 | good for 100 seconds, in X |
    When 200 seconds pass
    Then 3 lots of B expire
    And 5 lots of D expire
    And 6 lots of E expire
    And 7 lots of F expire
    And the offers are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | C     | 100.00 |    4 |
    And the book in X is empty
    When 200 seconds pass
    Then 2 lots of A expire
    And the only offer is C for 4 at 100.00

  @id-ord-gtd-nights @ORD-gtd @foundation @gtd @both-sides
  Scenario Outline: It outlasts a night and then a week, and goes at its time of day
    Given <contract>
    When A sells 9 at 100.00, good for 694800 seconds
    And 86400 seconds pass
    Then the only offer is A for 9 at 100.00
    When 604800 seconds pass
    And T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When 3601 seconds pass
    Then 7 lots of A expire
    And the book is empty

    @price-time
    Examples:
      | case       | contract            |
      | price-time | a price-time future |

    @pro-rata
    Examples:
      | case     | contract          |
      | pro-rata | a pro rata future |

  @id-ord-gtd-long-advance @ORD-gtd @foundation @gtd @price-time @both-sides
  Scenario: One move of the clock over days ends those that are due, and the others keep their places
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms                    |
      | C     | 100.00 |    4 | good for 2592000 seconds |
      | B     | 100.00 |    3 | good for 90000 seconds   |
      | A     | 100.00 |    5 | good for 1209600 seconds |
    When 604800 seconds pass
    Then 3 lots of B expire
    When T buys 6 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | C     | 100.00 |    4 |
      | A     | 100.00 |    2 |
    And the only offer is A for 3 at 100.00

  @id-ord-gtd-finished @ORD-gtd @foundation @gtd @each-algorithm @both-sides
  Scenario: One that has filled or been cancelled does not expire, and one that traded on arrival does
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms               |
      | A     | 100.00 |    2 | good for 60 seconds |
      | B     | 100.25 |    3 | good for 60 seconds |
    When B cancels
    And T buys 7 at 100.00, good for 60 seconds
    Then the only fill is 2 with A at 100.00
    When 61 seconds pass
    Then 5 lots of T expire
    And the book is empty

  @id-ord-gtd-revision @ORD-gtd @foundation @gtd @revise @each-algorithm @both-sides
  Scenario Outline: A revision neither drops its time nor starts it again
    Given any contract
    When A sells 9 at 100.00, good for 60 seconds
    And 30 seconds pass
    And A revises to <change>
    And 29 seconds pass
    Then the only offer is A for <lots> at <price>
    When 2 seconds pass
    Then <lots> lots of A expire
    And the book is empty

    Examples:
      | case    | change            | lots | price  |
      | price   | a price of 100.25 |    9 | 100.25 |
      | larger  | 12 lots           |   12 | 100.00 |
      | smaller | 4 lots            |    4 | 100.00 |

  @id-ord-gtd-iceberg @ORD-gtd @foundation @gtd @iceberg @price-time @both-sides
  Scenario: An iceberg that has refilled expires with its reserve
    Given a price-time future
    When A sells 40 at 100.00, showing 10, good for 60 seconds
    And T buys 14 at 100.00
    Then the only fill is 14 with A at 100.00
    When 61 seconds pass
    Then 26 lots of A expire
    And the book is empty

Rule: It needs a time that has not passed

  @id-ord-gtd-refused @ORD-gtd @foundation @gtd @each-algorithm @both-sides
  Scenario: With no time it is refused
    Given any contract
    When A sells 2 at 100.00
    And T buys 5 at 100.00, good till date
    Then T is refused
    And the only offer is A for 2 at 100.00

  @id-ord-gtd-passed @ORD-gtd @foundation @gtd @each-algorithm @both-sides
  Scenario Outline: With a time that the clock has passed it is killed, though it could trade
    Given any contract
    When A sells 2 at 100.00
    And 60.5 seconds pass
    And T buys 5 at 100.00, good for <life> seconds
    Then T is killed
    And the only offer is A for 2 at 100.00

    Examples:
      | case      | life   |
      | just      | -0.001 |
      | yesterday | -82800 |
