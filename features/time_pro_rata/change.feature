Feature: Which contracts change, and when
  Two bids of 100 meet a sale of 32. The earlier formula gives them 3/4 and 1/4, which is 24 and 8. The
  updated one gives them 15/16 and 1/16, which is 30 and 2.

Rule: Short Sterling and Euroswiss give the queue more weight; Euribor does not change
  London Notice 3714, paragraphs 1.3 and 2.5.

  @id-tpr-contracts @TPR-1.3 @stated @time-pro-rata @constant @both-sides
  Scenario Outline: After the change, the first in the queue gets more in two of the three
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case           | contract       | to_a | to_b |
      | short-sterling | Short Sterling |   30 |    2 |
      | euroswiss      | Euroswiss      |   30 |    2 |
      | euribor        | Euribor        |   24 |    8 |

  @id-tpr-euribor-live @TPR-2.5 @stated @time-pro-rata @constant
  Scenario Outline: Euribor keeps the earlier formula in the live market
    Given Euribor on <date>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   24 |
      | B     | 98.00 |    8 |
    And the book shows what each order has left

    Examples:
      | case      | date        |
      | eve       | 28 May 2013 |
      | first-day | 29 May 2013 |

  @id-tpr-euribor-test @TPR-2.5 @stated @time-pro-rata @constant
  Scenario: Euribor keeps the earlier formula in the test environment
    Given Euribor on 30 April 2013
    And the exchange's test environment
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   24 |
      | B     | 98.00 |    8 |
    And the book shows what each order has left

Rule: The change starts on 29 May 2013, and on 30 April 2013 in the test environment
  London Notice 3714, paragraph 1.4.

  @id-tpr-date-live @TPR-1.4 @stated @time-pro-rata @constant
  Scenario Outline: The live market changes on 29 May
    Given <contract> on <date>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case                | contract       | date          | to_a | to_b |
      | sterling-test-day   | Short Sterling | 30 April 2013 |   24 |    8 |
      | sterling-eve        | Short Sterling | 28 May 2013   |   24 |    8 |
      | sterling-first-day  | Short Sterling | 29 May 2013   |   30 |    2 |
      | euroswiss-eve       | Euroswiss      | 28 May 2013   |   24 |    8 |
      | euroswiss-first-day | Euroswiss      | 29 May 2013   |   30 |    2 |

  @id-tpr-date-test @TPR-1.4 @stated @time-pro-rata @constant
  Scenario Outline: The test environment changes on 30 April
    Given <contract> on <date>
    And the exchange's test environment
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case                | contract       | date          | to_a | to_b |
      | sterling-eve        | Short Sterling | 29 April 2013 |   24 |    8 |
      | sterling-first-day  | Short Sterling | 30 April 2013 |   30 |    2 |
      | euroswiss-eve       | Euroswiss      | 29 April 2013 |   24 |    8 |
      | euroswiss-first-day | Euroswiss      | 30 April 2013 |   30 |    2 |
