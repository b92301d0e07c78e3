Feature: The queue under time pro rata

Rule: A partly filled order keeps its place

  @id-fnd-partial-time-pro-rata @TPR-2.1 @FND-partial @foundation @time-pro-rata @both-sides
  Scenario: Part fills leave a time pro rata queue in order
    The first sale divides 3 to 1. The second meets 100 and then 300, and divides 7 to 9.
    Given Euribor
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  400 |
      | B     | 98.00 |  400 |
    When S sells 400 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  100 |
    When T sells 80 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   35 |
      | B     | 98.00 |   45 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |   65 |
      | B     | 98.00 |  255 |

Rule: A change of price, or an increase, costs an order its place

  @id-fnd-revise-time-pro-rata @TPR-2.1 @FND-revise-priority @foundation @time-pro-rata @revise @both-sides
  Scenario Outline: In time pro rata the revised order takes the later, smaller share
    Given Euribor
    And these bids, in order of entry:
      | order | price   | lots   |
      | A     | <price> | <lots> |
      | B     |   98.00 |    100 |
    When A revises to 100 lots and a price of 98.00
    And S sells 40 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   30 |
      | A     | 98.00 |   10 |
    And the bids are:
      | order | price | lots |
      | B     | 98.00 |   70 |
      | A     | 98.00 |   90 |

    Examples:
      | case      | price | lots |
      | increased | 98.00 |   99 |
      | moved     | 97.99 |  100 |
