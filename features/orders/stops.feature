Feature: Stop market orders

Rule: A stop waits unseen until a trade goes beyond its price
  Whether a trade at that very price sets it off is open.

  @id-ord-stop-goes-off @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A trade short of the stop price leaves it waiting, and one beyond sets it off
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    Then there are no bids
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When U buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    5 |
    And the only offer is B for 3 at 100.50

  @id-ord-stop-cancel @ORD-stop @foundation @stop-orders @each-algorithm @both-sides
  Scenario: A stop that has been cancelled does not go off
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    9 |
    When M buys 5 at market, with a stop at 100.25
    And M cancels
    Then 5 lots of M are cancelled
    When T buys 3 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    1 |
