Feature: The time pro rata formulas
  An order of volume v, with VP lots ahead of it in a queue of TV, has the factor ((TV - VP)^k - (TV -
  VP - v)^k) / TV^k. It gets that part of the incoming lots, and never more than v. Our copy of the
  notice has lost its formula images, so this is a reconstruction: it gives all 16 figures of the worked
  example.

Rule: Both size and place in the queue count
  London Notice 3714, paragraph 2.1.

  @id-tpr-size-and-place @TPR-2.1 @stated @time-pro-rata @both-sides
  Scenario Outline: The same two sizes share differently when they change places
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 | <a>  |
      | B     | 98.00 | <b>  |
    When S sells 256 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case                | contract       | a   | b   | to_a | to_b |
      | earlier-small-first | Euribor        | 200 | 600 |  112 |  144 |
      | earlier-large-first | Euribor        | 600 | 200 |  240 |   16 |
      | updated-small-first | Short Sterling | 200 | 600 |  175 |   81 |
      | updated-large-first | Short Sterling | 600 | 200 |  255 |    1 |

  @id-tpr-one-price-at-a-time @TPR-2.1 @FND-best-price @derived @time-pro-rata @both-sides
  Scenario: Only the orders at the price being traded are in the queue
    X takes its 10 at the better price. A and B then share 32 as 15 to 1; W, at a worse price, has no
    weight.
    Given Short Sterling on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 97.99 |  500 |
      | A     | 98.00 |  100 |
      | X     | 98.01 |   10 |
      | B     | 98.00 |  100 |
    When S sells 42 at 97.99
    Then the only fills are:
      | order | price | lots |
      | X     | 98.01 |   10 |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |   70 |
      | B     | 98.00 |   98 |
      | W     | 97.99 |  500 |

Rule: The earlier formula has exponent 2
  London Notice 3714, paragraph 2.2.

  @id-tpr-earlier-formula @TPR-2.2 @stated @time-pro-rata @both-sides
  Scenario Outline: Three equal orders get 5/9, 3/9 and 1/9
    Given <contract> on 18 April 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When S sells 81 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   45 |
      | B     | 98.00 |   27 |
      | C     | 98.00 |    9 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | euribor        | Euribor        |
      | short-sterling | Short Sterling |
      | euroswiss      | Euroswiss      |

  @id-tpr-earlier-size-limit @TPR-2.2 @TPR-2.3 @stated @time-pro-rata @both-sides
  Scenario: No order gets more than its volume
    A's share is 120. It takes its 100, and only B has room for the other 20.
    Given Euribor on 18 April 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 160 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |   60 |
    And the only bid is B for 40 at 98.00

Rule: The updated formula has exponent 4
  London Notice 3714, paragraph 3.1.

  @id-tpr-updated-formula @TPR-3.1 @stated @time-pro-rata @both-sides
  Scenario Outline: Three equal orders get 65/81, 15/81 and 1/81
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When S sells 81 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   65 |
      | B     | 98.00 |   15 |
      | C     | 98.00 |    1 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | short-sterling | Short Sterling |
      | euroswiss      | Euroswiss      |

  @id-tpr-updated-size-limit @TPR-3.1 @TPR-2.3 @stated @time-pro-rata @both-sides
  Scenario: No order gets more than its volume under the updated formula
    A's share is 150. It takes its 100, and only B has room for the other 50.
    Given Short Sterling on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 160 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |   60 |
    And the only bid is B for 40 at 98.00
