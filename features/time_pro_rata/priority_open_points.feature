Feature: What the notice leaves open about the priority order
  London Notice 3714, paragraph 2.4. In each scenario 32 lots are left for two equal orders: one with
  priority takes it all, and otherwise they divide it 30 to 2.

  @id-tpr-open-cap-span @TPR-2.4-cap @interpretation @reading-cap-span @reading-holder-weight @time-pro-rata
  Scenario: The cap counts over the order's life
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  200 |
    When S sells 100 at 98.00
    Then the only fill is 100 with A at 98.00
    When T sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the book shows what each order has left

  @id-tpr-open-holder-weight @TPR-2.4-cap @interpretation @reading-holder-weight @time-pro-rata
  Scenario: Past its cap, the priority order shares by what it has left
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  200 |
    When S sells 132 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  130 |
      | B     | 98.00 |    2 |
    And the book shows what each order has left

  @id-tpr-open-better-price @TPR-2.4-collar @interpretation @reading-holder-under-better-price @time-pro-rata
  Scenario: A better price does not take the flag away
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
      | X     | 98.01 |   10 |
    When S sells 42 at 98.00
    Then the only fills are:
      | order | price | lots |
      | X     | 98.01 |   10 |
      | A     | 98.00 |   32 |
    And the book shows what each order has left

  @id-tpr-open-revised @TPR-2.4-collar @interpretation @reading-revised-holder @time-pro-rata @revise
  Scenario Outline: A reduction keeps the flag; an increase loses it
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots   |
      | A     | 98.00 | <lots> |
      | B     | 98.00 |    100 |
    When A revises to 100 lots
    And S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |

    Examples:
      | case      | lots | to_a | to_b |
      | reduced   |  101 |   32 |    0 |
      | increased |   99 |    2 |   30 |

  @id-tpr-open-repriced @TPR-2.4-collar @interpretation @reading-repriced-order @time-pro-rata @revise
  Scenario: A revision to a new best price does not earn the flag
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 97.99 |   10 |
      | A     | 97.98 |  100 |
    When A revises to a price of 98.00
    And B buys 100 at 98.00
    And S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the book shows what each order has left

  @id-tpr-open-traded-on-entry @TPR-2.4-collar @interpretation @reading-qualifying-size @time-pro-rata
  Scenario: It is the part that rests that must pass the collar
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these offers, in order of entry:
      | order | price | lots |
      | X     | 98.00 |   30 |
    When A buys 80 at 98.00
    Then the only fill is 30 with X at 98.00
    When B buys 50 at 98.00
    And S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the book shows what each order has left
