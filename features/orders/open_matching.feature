Feature: Where venues differ on post-only orders, self-trades, conditions and rank

Rule: Post-only

  @id-ord-open-post-only-crossing @ORD-post-only @interpretation @reading-post-only-crossing @post-only @price-time
  Scenario: One that would take is killed, and does not slide
    Given a price-time future
    When A sells 9 at 100.00
    And P buys 5 at 100.25, post only
    Then P is killed

  @id-ord-open-post-only-revision @ORD-post-only @interpretation @reading-post-only-revision @reading-post-only-crossing @post-only @revise @price-time
  Scenario: A revision that would make it take is refused, and the order stays
    Given a price-time future
    When A sells 9 at 100.25
    And P buys 5 at 100.00, post only
    And P revises to a price of 100.25
    Then P is refused
    And the only bid is P for 5 at 100.00

  @id-ord-open-post-only-in-call @ORD-post-only @interpretation @reading-post-only-in-call @post-only @call-auction @price-time
  Scenario: In a call it is taken as an ordinary order
    Given a price-time future
    When a call starts
    And A sells 9 at 100.00
    And P buys 5 at 100.25, post only
    Then the only bid is P for 5 at 100.25
    And the only offer is A for 9 at 100.00

Rule: Self-trade prevention

  @id-ord-open-stp-earlier-fills @ORD-stp @interpretation @reading-self-trade-earlier-fills @stp-cancel-newest @price-time
  Scenario: The orders ahead still trade with an order that is going to end
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |    5 |              |
      | A     | 100.25 |    4 | for trader X |
    When N buys 8 at 100.25, for trader X, on a self-trade cancel the newest
    Then the only fill is 5 with B at 100.00
    And N ends with 3 lots unfilled
    And the only offer is A for 4 at 100.25

  @id-ord-open-stp-sharing @ORD-stp @interpretation @reading-self-trade-sharing @stp-cancel-oldest @pro-rata
  Scenario: Under pro rata an own order is met before anything trades at its price
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | B     | 100.00 |   30 |              |
      | A     | 100.00 |   10 | for trader X |
    When N buys 8 at 100.00, for trader X, on a self-trade cancel the oldest
    Then 10 lots of A are cancelled
    And the only fill is 8 with B at 100.00
    And the only offer is B for 22 at 100.00

  @id-ord-open-stp-unmarked @ORD-stp @interpretation @reading-self-trade-unmarked @stp-cancel-newest @price-time
  Scenario: Own orders trade if the arriving one names no mode
    Given a price-time future
    When A sells 9 at 100.00, for trader X, on a self-trade cancel the newest
    And N buys 5 at 100.00, for trader X
    Then the only fill is 5 with A at 100.00
    And the only offer is A for 4 at 100.00

  @id-ord-open-stp-killed @ORD-stp @interpretation @reading-self-trade-killed @stp-cancel-oldest @fok @price-time
  Scenario: A fill-or-kill order that is killed ends no own order
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    5 | for trader X |
      | B     | 100.00 |    5 |              |
    When N buys 8 at 100.00, for trader X, fill or kill, on a self-trade cancel the oldest
    Then N is killed

  @id-ord-open-stp-place @ORD-stp @interpretation @reading-decremented-place @stp-decrement @price-time
  Scenario: An order that is decremented keeps its place
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |    9 | for trader X |
      | B     | 100.00 |    5 |              |
    When N buys 4 at 100.00, for trader X, on a self-trade decrement
    Then N ends with 4 lots unfilled
    And 4 lots are taken off A
    When T buys 5 at 100.00
    Then the only fill is 5 with A at 100.00
    And the only offer is B for 5 at 100.00

Rule: Conditions and rank

  @id-ord-open-minimum-unmet @ORD-minimum @interpretation @reading-minimum-unmet @min-quantity @price-time
  Scenario: An order whose minimum is not there is killed, even if it crosses nothing
    Given a price-time future
    When A sells 9 at 100.25
    And M buys 8 at 100.00, with a minimum of 5
    Then M is killed

  @id-ord-open-hidden-rank @ORD-hidden @interpretation @reading-hidden-rank @hidden-orders @price-time
  Scenario: A hidden order comes after a later order that shows
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | H     | 100.00 |    5 | hidden |
      | A     | 100.00 |    5 |        |
    When T buys 7 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | H     | 100.00 |    2 |
    And the book is empty

  @id-ord-open-aon-rank @ORD-all-or-none @interpretation @reading-all-or-none-rank @all-or-none @price-time
  Scenario: An all-or-none order takes its turn by time
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | N     | 100.00 |    5 | all or none |
      | A     | 100.00 |    5 |             |
    When T buys 7 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | N     | 100.00 |    5 |
      | A     | 100.00 |    2 |
    And the only offer is A for 3 at 100.00
