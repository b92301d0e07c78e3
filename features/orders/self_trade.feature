Feature: The four modes of self-trade prevention

Rule: The arriving order never trades with its trader's own, and its mode says which order ends

  @id-ord-stp-newest @ORD-stp @foundation @stp-cancel-newest @each-algorithm @both-sides
  Scenario: Cancel the newest ends the arriving order, which does not go on to the next price
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
      | B     | 100.25 |    9 |              |
    When N buys 8 at 100.25, for trader X, on a self-trade cancel the newest
    Then N is killed
    When T buys 8 at 100.25, for trader Y, on a self-trade cancel the newest
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.25 |    3 |
    And the only offer is B for 6 at 100.25

  @id-ord-stp-oldest @ORD-stp @foundation @stp-cancel-oldest @each-algorithm @both-sides
  Scenario: Cancel the oldest ends the resting order, and the arriving one trades on and rests
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    9 | for trader X |
      | B     | 100.25 |    5 |              |
    When N buys 8 at 100.25, for trader X, on a self-trade cancel the oldest
    Then 9 lots of A are cancelled
    And the only fill is 5 with B at 100.25
    And the only bid is N for 3 at 100.25
    And there are no offers

  @id-ord-stp-both @ORD-stp @foundation @stp-cancel-both @each-algorithm @both-sides
  Scenario: Cancel both ends the two orders whole, and leaves the next alone
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
      | B     | 100.25 |    9 |              |
    When N buys 8 at 100.25, for trader X, on a self-trade cancel both
    Then N ends with 8 lots unfilled
    And 5 lots of A are cancelled
    And the only offer is B for 9 at 100.25
    When T buys 4 at 100.25, for trader Y, on a self-trade cancel both
    Then the only fill is 4 with B at 100.25
    And the only offer is B for 5 at 100.25

Rule: Decrement takes the smaller remainder from each

  @id-ord-stp-decrement @ORD-stp @foundation @stp-decrement @each-algorithm @both-sides
  Scenario: The smaller order ends, and the larger goes on with the difference
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    9 | for trader X |
      | B     | 100.25 |    3 |              |
    When M buys 4 at 100.25, for trader X, on a self-trade decrement
    Then M ends with 4 lots unfilled
    And 4 lots are taken off A
    And the offers are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.25 |    3 |
    When N buys 10 at 100.25, for trader X, on a self-trade decrement
    Then A ends with 5 lots unfilled
    And 5 lots are taken off N
    And the only fill is 3 with B at 100.25
    And the only bid is N for 2 at 100.25
    And there are no offers

  @id-ord-stp-decrement-equal @ORD-stp @foundation @stp-decrement @price-time @both-sides
  Scenario: It is what is left that counts, and equal remainders both end
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    9 | for trader X |
      | B     | 100.00 |    3 |              |
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When N buys 5 at 100.00, for trader X, on a self-trade decrement
    Then N ends with 5 lots unfilled
    And A ends with 5 lots unfilled
    And the only offer is B for 3 at 100.00

  @id-ord-stp-decrement-several @ORD-stp @foundation @stp-decrement @price-time @both-sides
  Scenario: Each own order is met in turn, between the fills
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    2 |              |
      | A1    | 100.00 |    3 | for trader X |
      | C     | 100.00 |    4 |              |
      | A2    | 100.25 |    5 | for trader X |
      | D     | 100.25 |    9 |              |
    When N buys 20 at 100.25, for trader X, on a self-trade decrement
    Then A1 ends with 3 lots unfilled
    And A2 ends with 5 lots unfilled
    And 8 lots are taken off N
    And the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    2 |
      | C     | 100.00 |    4 |
      | D     | 100.25 |    6 |
    And the only offer is D for 3 at 100.25

Rule: The resting order's mode does not count

  @id-ord-stp-arriving-decides @ORD-stp @foundation @stp-cancel-newest @stp-cancel-oldest @price-time @both-sides
  Scenario: Where the two modes differ, the arriving order's is followed
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms                                           |
      | A     | 100.00 |    5 | for trader X, on a self-trade cancel the oldest |
      | B     | 100.25 |    6 | for trader Y, on a self-trade cancel the newest |
    When M buys 3 at 100.00, for trader X, on a self-trade cancel the newest
    Then M is killed
    When N buys 8 at 100.25, for trader Y, on a self-trade cancel the oldest
    Then the only fill is 5 with A at 100.00
    And 6 lots of B are cancelled
    And the only bid is N for 3 at 100.25
    And there are no offers

Rule: An order keeps its mode, and a revision to a new price arrives again

  @id-ord-stp-revised-oldest @ORD-stp @foundation @stp-cancel-oldest @revise @price-time @both-sides
  Scenario: After a part fill and a change of size, a revision still ends the own order that it meets
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.25 |    5 | for trader X |
      | B     | 100.25 |    2 |              |
    When N buys 9 at 100.00, for trader X, on a self-trade cancel the oldest
    And S sells 1 at 100.00
    Then the only fill is 1 with N at 100.00
    When N revises to 6 lots
    And N revises to a price of 100.25
    Then 5 lots of A are cancelled
    And the only fill is 2 with B at 100.25
    And the only bid is N for 4 at 100.25
    And there are no offers

  @id-ord-stp-revised-newest @ORD-stp @foundation @stp-cancel-newest @revise @price-time @both-sides
  Scenario: A revised order is the newest, though it was entered first
    Given a price-time future
    When N buys 9 at 100.00, for trader X, on a self-trade cancel the newest
    And A sells 5 at 100.25, for trader X, on a self-trade cancel the newest
    And N revises to a price of 100.25
    Then N ends with 9 lots unfilled
    And the only offer is A for 5 at 100.25

  @id-ord-stp-revised-decrement @ORD-stp @foundation @stp-decrement @revise @price-time @both-sides
  Scenario: A revision is decremented from its new size
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.25 |    5 | for trader X |
    When N buys 3 at 100.00, for trader X, on a self-trade decrement
    And N revises to a price of 100.25 and 12 lots
    Then A ends with 5 lots unfilled
    And 5 lots are taken off N
    And the only bid is N for 7 at 100.25

Rule: An order that is refused ends no other

  @id-ord-stp-refused @ORD-stp @FND-tick @foundation @stp-cancel-oldest @price-time @both-sides
  Scenario: A price off the tick leaves the own order where it is
    Given a price-time future with a tick of 0.25
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
    When M buys 3 at 100.10, for trader X, on a self-trade cancel the oldest
    Then M is refused
    When N buys 3 at 100.25, for trader X, on a self-trade cancel the oldest
    Then 5 lots of A are cancelled
    And the only bid is N for 3 at 100.25
