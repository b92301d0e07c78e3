Feature: Splitting what is left after an ordinary trade

Rule: An order that has cleared its own rate can split with the next
  Tradition SEF Notice 15-29. Once the orders at its own rate are gone, the market is one tick wide,
  with a flagged order at the top of each side.

  @id-sts-trade-then-split @STS-one-tick @STS-best @derived @split-the-spread @both-sides
  Scenario: The remainder splits, as it still meets the minimum
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | P     | 2.125 |   50 |                  |
      | A     | 2.000 |  300 | split the spread |
    When D sells 150 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | P     | 2.125 |   50 |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the only bid is A for 200 at 2.000

  @id-sts-trade-then-split-fok @STS-types @FND-fok @derived @split-the-spread @fok @both-sides
  Scenario: A fill-or-kill order counts the ordinary trade and the split together
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | P     | 2.125 |   50 |                  |
      | A     | 2.000 |  300 | split the spread |
    When E sells 351 at 2.125, split the spread, fill or kill
    Then E is killed
    When D sells 150 at 2.125, split the spread, fill or kill
    Then the only fills are:
      | order | price | lots |
      | P     | 2.125 |   50 |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the only bid is A for 200 at 2.000
