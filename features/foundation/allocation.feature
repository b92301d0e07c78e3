Feature: Sharing among the orders at one price

Rule: Under price-time, the earliest order trades first

  @id-fnd-time @FND-time @foundation @price-time @both-sides
  Scenario: The order of entry decides, not the size or the name
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | M     | 98.00 |   20 |
      | Z     | 98.00 |    5 |
      | A     | 98.00 |   90 |
      | K     | 98.00 |   10 |
    When S sells 30 at 98.00
    Then the only fills are:
      | order | price | lots |
      | M     | 98.00 |   20 |
      | Z     | 98.00 |    5 |
      | A     | 98.00 |    5 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |   85 |
      | K     | 98.00 |   10 |

  @id-fnd-time-one-queue @FND-time @FND-exact @foundation @price-time @both-sides
  Scenario: One price is one queue, however it is written
    Given a price-time future
    And these bids, in order of entry:
      | order | price  | lots |
      | A     |  98.50 |   10 |
      | B     |   98.5 |   10 |
      | C     | 98.500 |   10 |
      | D     |  98.50 |   10 |
    When S sells 25 at 98.50
    Then the only fills are:
      | order | price | lots |
      | A     | 98.50 |   10 |
      | B     | 98.50 |   10 |
      | C     | 98.50 |    5 |
    And the bids are:
      | order | price | lots |
      | C     | 98.50 |    5 |
      | D     | 98.50 |   10 |

Rule: A partly filled order keeps its place

  @id-fnd-partial @FND-partial @foundation @price-time @both-sides
  Scenario: The first order is still first after a part fill
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
    When S sells 4 at 98.00
    Then the only fill is 4 with A at 98.00
    When T sells 8 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |    6 |
      | B     | 98.00 |    2 |
    And the only bid is B for 8 at 98.00

Rule: Under plain pro rata, size alone decides

  @id-fnd-pro-rata @FND-pro-rata @foundation @pro-rata @both-sides
  Scenario Outline: Shares that divide exactly are exact
    Given a pro rata future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 | <a>  |
      | B     | 98.00 | <b>  |
      | C     | 98.00 | <c>  |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
      | C     | 98.00 | <to_c> |
    And the book shows what each order has left

    Examples:
      | case             | a      | b      | c      | sale  | to_a | to_b  | to_c  |
      | equal            |     30 |     30 |     30 |    30 |   10 |    10 |    10 |
      | rising           |     10 |     30 |     60 |    50 |    5 |    15 |    30 |
      | falling          |     60 |     30 |     10 |    50 |   30 |    15 |     5 |
      | all              |     10 |     30 |     60 |   100 |   10 |    30 |    60 |
      | over-32-bits     | 100000 | 300000 | 600000 | 50000 | 5000 | 15000 | 30000 |
      | inexact-in-float |     58 |    100 |     42 |   100 |   29 |    50 |    21 |

  @id-fnd-pro-rata-levels @FND-pro-rata @FND-best-price @foundation @pro-rata @both-sides
  Scenario: A worse price shares only what the better one leaves
    Given a pro rata future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   20 |
      | B     | 98.00 |   60 |
      | C     | 98.01 |   10 |
    When S sells 50 at 98.00
    Then the only fills are:
      | order | price | lots |
      | C     | 98.01 |   10 |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   30 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   30 |

  @id-fnd-pro-rata-odd-lots @FND-pro-rata @foundation @pro-rata @both-sides
  Scenario: Rounding loses no lot
    The shares are 1.7, 3.4 and 11.9, so two lots are left to place.
    Given a pro rata future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   20 |
      | C     | 98.00 |   70 |
    When S sells 17 at 98.00
    Then 17 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 98.00 |        1 |       3 |
      | B     | 98.00 |        3 |       5 |
      | C     | 98.00 |       11 |      13 |
    And the book shows what each order has left

  @id-fnd-pro-rata-rounding @FND-pro-rata @interpretation @reading-pro-rata-rounding @pro-rata
  Scenario: Odd lots go to the largest shares
    The first pass gives 1, 3 and 11. The second gives one lot to C and one to B.
    Given a pro rata future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   20 |
      | C     | 98.00 |   70 |
    When S sells 17 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |    1 |
      | B     | 98.00 |    4 |
      | C     | 98.00 |   12 |
    And the book shows what each order has left

Rule: An order trades with as many resting orders as it takes

  @id-fnd-deep-queue @FND-deep @foundation @each-algorithm
  Scenario: A sweep of thousands of orders at one price
    Given any contract
    And 2100 bids of 2 lots each at 98.00
    When S sells 4201 at 98.00
    Then every resting order fills wholly at its own price
    And the only offer is S for 1 at 98.00

  @id-fnd-deep-ladder @FND-deep @foundation @each-algorithm
  Scenario: A sweep of over a thousand prices
    Given any contract
    And 1100 offers of 1 lot each one tick apart from 98.00
    When B buys 1100 at 400.00
    Then every resting order fills wholly at its own price
    And the book is empty
