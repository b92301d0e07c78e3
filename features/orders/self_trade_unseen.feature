Feature: Self-trade prevention with reserves, hidden orders and stops

Rule: A remainder includes an iceberg's reserve

  @id-ord-stp-iceberg-ends @ORD-stp @foundation @stp-cancel-oldest @iceberg @price-time @both-sides
  Scenario: An own iceberg ends with all of its reserve
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms                    |
      | A     | 100.00 |   50 | for trader X, showing 10 |
      | B     | 100.00 |    9 |                          |
    When N buys 4 at 100.00, for trader X, on a self-trade cancel the oldest
    Then 50 lots of A are cancelled
    And the only fill is 4 with B at 100.00
    And the only offer is B for 5 at 100.00

  @id-ord-stp-iceberg-decrement @ORD-stp @foundation @stp-decrement @iceberg @price-time @both-sides
  Scenario: Decrement goes beyond what an own iceberg shows, before the order behind it trades
    What the iceberg shows in between is open.
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms                    |
      | A     | 100.00 |   50 | for trader X, showing 10 |
      | B     | 100.00 |    9 |                          |
    When M buys 25 at 100.00, for trader X, on a self-trade decrement
    Then M ends with 25 lots unfilled
    And 25 lots are taken off A
    When B cancels
    And N buys 30 at 100.00, for trader X, on a self-trade decrement
    Then A ends with 25 lots unfilled
    And 25 lots are taken off N
    And the only bid is N for 5 at 100.00

  @id-ord-stp-iceberg-arrives @ORD-stp @foundation @stp-decrement @iceberg @price-time @both-sides
  Scenario: An arriving iceberg is decremented from its whole size
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |   20 | for trader X |
    When N buys 50 at 100.00, for trader X, showing 10, on a self-trade decrement
    Then A ends with 20 lots unfilled
    And 20 lots are taken off N
    And there are no offers
    When N cancels
    Then 30 lots of N are cancelled

  @id-ord-stp-before-refill @ORD-stp @foundation @stp-cancel-oldest @iceberg @price-time @both-sides
  Scenario: An own order is met before another trader's refill
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |   50 | showing 10   |
      | A     | 100.00 |    5 | for trader X |
    When N buys 14 at 100.00, for trader X, on a self-trade cancel the oldest
    Then 5 lots of A are cancelled
    And the only fill is 14 with B at 100.00
    And the offers are:
      | order | price  | lots | hidden |
      | B     | 100.00 |    6 |     30 |

Rule: A hidden order is its trader's own like any other

  @id-ord-stp-hidden @ORD-stp @foundation @stp-cancel-oldest @hidden-orders @price-time @both-sides
  Scenario: A hidden order is ended by an own order that meets it, and ends one that it meets
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms                |
      | H     | 100.00 |    5 | for trader X, hidden |
      | B     | 100.25 |    2 |                      |
    When N buys 6 at 100.25, for trader X, on a self-trade cancel the oldest
    Then 5 lots of H are cancelled
    And the only fill is 2 with B at 100.25
    When G sells 3 at 100.25, for trader X, hidden, on a self-trade cancel the oldest
    Then 4 lots of N are cancelled
    And the book is empty

Rule: A stop meets own orders only once it has gone off, and a prevented trade sets off none

  @id-ord-stp-stop-goes-off @ORD-stp @foundation @stp-cancel-oldest @stop-limit @price-time @both-sides
  Scenario: A stop that goes off brings its mode with it
    Given a price-time future
    And the last trade was at 100.00
    When N buys 5 at 100.75, triggered at 100.25, for trader X, on a self-trade cancel the oldest
    And B sells 1 at 100.50
    And A sells 4 at 100.75, for trader X, on a self-trade cancel the oldest
    And C sells 9 at 100.75
    And T buys 1 at 100.50
    Then 4 lots of A are cancelled
    And the only trades are:
      | buyer | seller | price  | lots |
      | T     | B      | 100.50 |    1 |
      | N     | C      | 100.75 |    5 |
    And the only offer is C for 4 at 100.75

  @id-ord-stp-no-stop @ORD-stp @foundation @stp-decrement @stop-orders @price-time @both-sides
  Scenario: Lots that are decremented beyond a stop's price leave it waiting
    Given a price-time future
    And the last trade was at 100.00
    When M buys 2 at market, with a stop at 100.25
    And A sells 9 at 100.50, for trader X
    And N buys 4 at 100.50, for trader X, on a self-trade decrement
    Then N ends with 4 lots unfilled
    And 4 lots are taken off A
    And nothing trades
    When T buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.50 |    1 |
      | M     | A      | 100.50 |    2 |
    And the only offer is A for 2 at 100.50
