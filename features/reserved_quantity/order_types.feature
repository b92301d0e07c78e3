Feature: Reserved quantity with further order types, and on its first evening

Rule: A market-on-open order and a stop market order cannot have it
  NYSE Liffe US reserved quantity notice, paragraph 2.3.

  @id-rq-market-on-open @RQ-2.3 @stated @iceberg @reserved-quantity @market-on-open @sessions @priority-pro-rata @both-sides
  Scenario: A market-on-open order is refused with it, and trades without it
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |   50 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    5 |
    When M sells 20 at market, on the open, showing 10
    Then M is refused
    When N sells 20 at market, on the open
    And the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    5 |
      | A     | N      | 20.00 |   20 |
    And the only bid is A for 25 at 20.00

  @id-rq-stop-market @RQ-2.3 @stated @iceberg @reserved-quantity @stop-orders @each-algorithm @both-sides
  Scenario: A stop market order is refused with it, and trades without it
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots |
      | H     | 98.02 |    5 |
      | A     | 98.00 |   50 |
    When R sells 2 at 98.02
    Then the only fill is 2 with H at 98.02
    When M sells 20 at market, with a stop at 98.01, showing 10
    Then M is refused
    When N sells 20 at market, with a stop at 98.01
    Then N is accepted
    And nothing trades
    When S sells 8 at 98.00
    Then the only trades are:
      | buyer | seller | price | lots |
      | H     | S      | 98.02 |    3 |
      | A     | S      | 98.00 |    5 |
      | A     | N      | 98.00 |   20 |
    And the only bid is A for 25 at 98.00

  @id-rq-stop-revision @RQ-2.3 @RQ-2.6 @derived @iceberg @reserved-quantity @stop-orders @revise @each-algorithm
  Scenario: A revision cannot add it to a stop market order
    Revisions are under the same restrictions as new orders.
    Given any futures contract
    When M sells 20 at market, with a stop at 98.01
    And M revises to showing 10
    Then M is refused
    When M cancels
    Then the book is empty

Rule: Trade date 29 July 2013 begins on the evening before
  NYSE Liffe US reserved quantity notice, paragraph 1.1, with the sessions of NYSE Liffe Notice 1/2008.

  @id-rq-date-sunday-evening @RQ-1.1-date @derived @iceberg @reserved-quantity @sessions @priority-pro-rata @constant
  Scenario Outline: It is refused late on Friday 26 July, and taken on Sunday 28 July
    Given gold
    And the time is 4.57.59pm on Friday 26 July 2013
    When A buys 50 at 20.00, showing 10
    Then A is refused
    When the clock reaches <time> on Sunday 28 July 2013
    And B buys 50 at 20.00, showing 10
    And the clock reaches 7.30pm
    Then the bids are:
      | order | price | lots | hidden |
      | B     | 20.00 |   10 |     40 |

    Examples:
      | case     | time   |
      | pre-open | 6.30pm |
      | open     | 7.16pm |

Rule: What sets off a stop
  The notice names stop market orders, but no notice describes them.

  @id-stop-trigger @RQ-2.3 @interpretation @reading-stop-trigger @stop-orders @price-time @both-sides
  Scenario: A trade at the stop price sets it off, and one short of it does not
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.02 |    5 |
      | B     | 98.01 |    5 |
      | C     | 98.00 |   50 |
    When M sells 20 at market, with a stop at 98.01
    And S sells 5 at 98.02
    Then the only fill is 5 with A at 98.02
    When T sells 1 at 98.01
    Then the only trades are:
      | buyer | seller | price | lots |
      | B     | T      | 98.01 |    1 |
      | B     | M      | 98.01 |    4 |
      | C     | M      | 98.00 |   16 |
    And the only bid is C for 34 at 98.00

  @id-stop-chain @RQ-2.3 @interpretation @reading-stop-trigger @stop-orders @price-time @both-sides
  Scenario: Stops go in order of entry once the order in hand is done, and can set off others
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.02 |    5 |
      | B     | 98.01 |    5 |
      | C     | 98.00 |    5 |
    When K sells 9 at market, with a stop at 98.00
    And M sells 3 at market, with a stop at 98.02
    And N sells 3 at market, with a stop at 98.02
    And S sells 6 at 98.01
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 98.02 |    5 |
      | B     | S      | 98.01 |    1 |
      | B     | M      | 98.01 |    3 |
      | B     | N      | 98.01 |    1 |
      | C     | N      | 98.00 |    2 |
      | C     | K      | 98.00 |    3 |
    And 6 lots of K are cancelled
    And the book is empty

  @id-stop-own-market @RQ-2.3 @interpretation @reading-stop-trigger @stop-orders @price-time
  Scenario: A stop price is on the tick, and only trades in the stop's own market count
    Given a price-time future
    And another market, M, in a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms |
      | A     | 98.00 |    9 |       |
      | B     | 98.00 |    9 | in M  |
    When K sells 3 at market, with a stop at 98.005
    Then K is refused
    When N sells 3 at market, with a stop at 98.01
    And S sells 1 at 98.00, in M
    Then the only fill is 1 with B at 98.00

  @id-stop-session @RQ-2.3 @interpretation @reading-stop-trigger @stop-orders @sessions @priority-pro-rata @market-on-open
  Scenario: The opening sets off stops, and a stop for the day expires with the day
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    2 |
    When K sells 3 at market, with a stop at 20.00
    And M sells 1 at market, on the open
    And N sells 4 at market, with a stop at 19.00
    And the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    2 |
      | A     | M      | 20.00 |    1 |
      | A     | K      | 20.00 |    3 |
    When the clock reaches 5.30pm on 16 September 2008
    Then 3 lots of A expire
    And 4 lots of N expire
