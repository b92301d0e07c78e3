Feature: The worked example
  London Notice 3714, paragraph 3.3. Eight bids rest at one price, and a sale of 250 arrives. No order
  has priority. The table prints what each bid gets under both formulas.

  @id-tpr-example-updated @TPR-3.3-updated @example @time-pro-rata @both-sides
  Scenario: The worked example under the updated formula
    Given Short Sterling on 3 June 2013 with a tick of 0.005
    And these bids, in order of entry:
      | order | price  | lots |
      | T1    | 98.000 |   50 |
      | T2    | 98.000 |  100 |
      | T3    | 98.000 |  100 |
      | T4    | 98.000 |  200 |
      | T5    | 98.000 |  200 |
      | T6    | 98.000 |  200 |
      | T7    | 98.000 | 1000 |
      | T8    | 98.000 | 1500 |
    When S sells 250 at 98.000
    Then the only fills are:
      | order | price  | lots |
      | T1    | 98.000 |   14 |
      | T2    | 98.000 |   28 |
      | T3    | 98.000 |   24 |
      | T4    | 98.000 |   43 |
      | T5    | 98.000 |   35 |
      | T6    | 98.000 |   28 |
      | T7    | 98.000 |   68 |
      | T8    | 98.000 |   10 |
    And the book shows what each order has left

  @id-tpr-example-previous @TPR-3.3-previous @example @time-pro-rata @both-sides
  Scenario: The worked example under the earlier formula
    Given Short Sterling on 18 April 2013 with a tick of 0.005
    And these bids, in order of entry:
      | order | price  | lots |
      | T1    | 98.000 |   50 |
      | T2    | 98.000 |  100 |
      | T3    | 98.000 |  100 |
      | T4    | 98.000 |  200 |
      | T5    | 98.000 |  200 |
      | T6    | 98.000 |  200 |
      | T7    | 98.000 | 1000 |
      | T8    | 98.000 | 1500 |
    When S sells 250 at 98.000
    Then the only fills are:
      | order | price  | lots |
      | T1    | 98.000 |    7 |
      | T2    | 98.000 |   14 |
      | T3    | 98.000 |   14 |
      | T4    | 98.000 |   27 |
      | T5    | 98.000 |   24 |
      | T6    | 98.000 |   23 |
      | T7    | 98.000 |   90 |
      | T8    | 98.000 |   51 |
    And the book shows what each order has left
