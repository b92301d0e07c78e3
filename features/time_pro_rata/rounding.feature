Feature: Rounding, and further passes
  London Notice 3714, paragraph 2.3 and its footnote. Paragraph 3.2 keeps both under the updated
  formula.

Rule: A share above one lot rounds down

  @id-tpr-round-down @TPR-2.3-down @stated @time-pro-rata @both-sides
  Scenario Outline: Even a large fraction is dropped
    The shares are 2.12, 5.71 and 0.16 in the first case, and 8.83, 2.04 and 0.14 in the second.
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |  <b> |
      | C     | 98.00 |   10 |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
      | C     | 98.00 |      1 |
    And the book shows what each order has left

    Examples: The earlier formula
      | case    | contract | b  | sale | to_a | to_b |
      | earlier | Euribor  | 50 |    8 |    2 |    5 |

    @TPR-3.2
    Examples: The updated formula
      | case    | contract       | b  | sale | to_a | to_b |
      | updated | Short Sterling | 10 |   11 |    8 |    2 |

Rule: A share below one lot rounds up

  @id-tpr-round-up @TPR-2.3-up @stated @time-pro-rata @both-sides
  Scenario Outline: The last in the queue still gets a lot
    The shares are 1.67, 1 and 0.33 in the first case, and 7.22, 1.67 and 0.11 in the second.
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 |      1 |
      | C     | 98.00 |      1 |
    And the book shows what each order has left

    Examples: The earlier formula
      | case    | contract | sale | to_a |
      | earlier | Euribor  |    3 |    1 |

    @TPR-3.2
    Examples: The updated formula
      | case    | contract  | sale | to_a |
      | updated | Euroswiss |    9 |    7 |

  @id-tpr-round-up-tiny @TPR-2.3-up @stated @time-pro-rata @both-sides
  Scenario: However small the share
    B's share is one part in a million million of the sale. A's is just under 50, and rounds down.
    Given Short Sterling on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  999 |
      | B     | 98.00 |    1 |
    When S sells 50 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   49 |
      | B     | 98.00 |    1 |
    And the book shows what each order has left

  @id-tpr-round-up-overshoots @TPR-2.3-up @TPR-2.3-down @derived @time-pro-rata @both-sides
  Scenario: Rounding up never costs an order the whole lots of its share
    The shares are 0.02, 0.02, 0.02 and 9.94. Rounded, they come to 12, and only 10 are for sale.
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |    1 |
      | B     | 98.00 |    1 |
      | C     | 98.00 |    1 |
      | D     | 98.00 |  997 |
    When S sells 10 at 98.00
    Then 10 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 98.00 |        0 |       1 |
      | B     | 98.00 |        0 |       1 |
      | C     | 98.00 |        0 |       1 |
      | D     | 98.00 |        9 |      10 |
    And the book shows what each order has left

Rule: What is left goes out in further passes

  @id-tpr-passes-rounding @TPR-2.3 @stated @time-pro-rata @both-sides
  Scenario Outline: The lot that rounding leaves is not lost
    The first pass hands out 99 of the 100. The notice does not say who gets the last.
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When S sells 100 at 98.00
    Then 100 lots trade, within these bounds:
      | order | price | at least | at most  |
      | A     | 98.00 | <a>      | <a_most> |
      | B     | 98.00 | <b>      | <b_most> |
      | C     | 98.00 | <c>      | <c_most> |
    And the book shows what each order has left

    Examples:
      | case    | contract       | a  | a_most | b  | b_most | c  | c_most |
      | earlier | Euribor        | 55 |     56 | 33 |     34 | 11 |     12 |
      | updated | Short Sterling | 80 |     81 | 18 |     19 |  1 |      2 |

  @id-tpr-passes-many @TPR-2.3 @stated @time-pro-rata @both-sides
  Scenario: As many passes as it takes, before any worse price
    A sale of all but one lot leaves each order with one lot at most, and W untouched.
    Given Short Sterling on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 97.99 |  100 |
      | A     | 98.00 | 1000 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |   10 |
      | D     | 98.00 |   10 |
    When S sells 1119 at 97.99
    Then 1119 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 98.00 |     1000 |    1000 |
      | B     | 98.00 |       99 |     100 |
      | C     | 98.00 |        9 |      10 |
      | D     | 98.00 |        9 |      10 |
    And the book shows what each order has left

Rule: The notice does not say how later passes work

  @id-tpr-open-later-volumes @TPR-2.3 @interpretation @reading-later-volumes @time-pro-rata
  Scenario: They use the volumes that remain
    The first pass gives 10, 17 and 10. The second shares 3 lots between B's 3 and C's 20, as 1 and 2.
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   20 |
      | C     | 98.00 |   30 |
    When S sells 40 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   18 |
      | C     | 98.00 |   12 |
    And the book shows what each order has left

  @id-tpr-open-filled-orders @TPR-2.3 @interpretation @reading-filled-orders @time-pro-rata
  Scenario: They leave filled orders out
    The first pass gives 20, 24 and 1. The second shares 5 lots between B's 16 and C's 9, as 4 and 1.
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   20 |
      | B     | 98.00 |   40 |
      | C     | 98.00 |   10 |
    When S sells 50 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   20 |
      | B     | 98.00 |   28 |
      | C     | 98.00 |    2 |
    And the book shows what each order has left

  @id-tpr-open-later-ranking @TPR-2.3 @interpretation @reading-later-ranking @reading-later-volumes @time-pro-rata
  Scenario: They serve the largest share of that pass first
    The first pass gives 6, 3 and 1. Of the 4, 7 and 9 that remain, B's has the largest factor.
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
      | C     | 98.00 |   10 |
    When S sells 11 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |    6 |
      | B     | 98.00 |    4 |
      | C     | 98.00 |    1 |
    And the book shows what each order has left

  @id-tpr-open-equal-shares @TPR-2.3 @interpretation @reading-equal-shares @time-pro-rata
  Scenario: Of two equal shares, the earlier is served first
    A and B both have the factor 24/49.
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   20 |
      | B     | 98.00 |   40 |
      | C     | 98.00 |   10 |
    When S sells 1 at 98.00
    Then the only fill is 1 with A at 98.00
    And the book shows what each order has left
