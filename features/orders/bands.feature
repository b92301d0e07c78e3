Feature: Price bands

Rule: A bid above the band, or an offer below it, is refused
  Whether a bid below it, or an offer above it, is taken is open.

  @id-ord-band-edges @ORD-band @foundation @price-bands @each-algorithm @both-sides
  Scenario: Both edges are inside
    Given any contract with a band from 95.00 to 105.00
    When A buys 4 at 95.00
    And B buys 3 at 105.00
    And S sells 5 at 95.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 105.00 |    3 |
      | A     |  95.00 |    2 |
    And the only bid is A for 2 at 95.00

  @id-ord-band-refused @ORD-band @foundation @price-bands @each-algorithm @both-sides
  Scenario: One tick outside is refused, even if it would trade inside
    Given any futures contract with a tick of 0.25 and a band from 95.00 to 105.00
    When X buys 5 at 105.25
    Then X is refused
    When A sells 9 at 100.00
    And Y buys 5 at 105.25
    Then Y is refused
    When Z sells 5 at 94.75
    Then Z is refused
    When T buys 5 at 105.00
    Then the only fill is 5 with A at 100.00
    And the only offer is A for 4 at 100.00

  @id-ord-band-between-ticks @ORD-band @foundation @price-bands @price-time @both-sides
  Scenario: An edge that lies between two ticks is not rounded outwards
    Given a price-time future with a tick of 0.25 and a band from 95.05 to 104.95
    When X buys 5 at 105.00
    Then X is refused
    When Y sells 5 at 95.00
    Then Y is refused
    When A sells 5 at 95.25
    And T buys 2 at 104.75
    Then the only fill is 2 with A at 95.25

  @id-ord-band-stays @ORD-band @foundation @price-bands @each-algorithm @both-sides
  Scenario: The band does not move with the trades
    Given any contract with a band from 95.00 to 105.00
    And the last trade was at 104.00
    When X buys 5 at 105.25
    Then X is refused
    When Y sells 5 at 94.75
    Then Y is refused
    When A sells 5 at 95.00
    Then the only offer is A for 5 at 95.00

  @id-ord-band-revision @ORD-band @foundation @price-bands @revise @each-algorithm @both-sides
  Scenario: A revision may go to either edge, and no further
    Given any futures contract with a tick of 0.25 and a band from 95.00 to 105.00
    When A sells 2 at 104.00
    And B buys 5 at 100.00
    And B revises to 7 lots and a price of 105.25
    Then B is refused
    When A revises to a price of 94.75
    Then A is refused
    When B revises to a price of 95.00
    Then the only bid is B for 5 at 95.00
    When B revises to a price of 105.00
    Then the only fill is 2 with A at 104.00
    And the only bid is B for 3 at 105.00

  @id-ord-band-former-stop @ORD-band @foundation @price-bands @stop-limit @revise @price-time @both-sides
  Scenario: What rests of a stop that has gone off is held to the band
    Given a price-time future with a tick of 0.25 and a band from 95.00 to 105.00
    And the last trade was at 100.00
    When M buys 5 at 100.50, triggered at 100.25
    And A sells 1 at 100.75
    And T buys 1 at 100.75
    Then the only fill is 1 with A at 100.75
    When M revises to a price of 105.25
    Then M is refused
    When M revises to a price of 105.00
    Then the only bid is M for 5 at 105.00

  @id-ord-band-any-order @ORD-band @foundation @price-bands @price-time @both-sides
  Scenario Outline: The band holds for every kind of limit order
    Given a price-time future with a band from 95.00 to 105.00
    When A sells 30 at 100.00
    And X buys 20 at 105.25, <terms>
    Then X is refused
    When Y sells 5 at 94.75
    Then Y is refused
    When T buys 20 at 105.00, <terms>
    Then the only fill is 20 with A at 100.00
    And the only offer is A for 10 at 100.00

    @ioc
    Examples:
      | case | terms               |
      | ioc  | immediate or cancel |

    @fok
    Examples:
      | case | terms        |
      | fok  | fill or kill |

    @iceberg
    Examples:
      | case    | terms      |
      | iceberg | showing 10 |

  @id-ord-band-own-market @ORD-band @foundation @price-bands @price-time @both-sides
  Scenario: Each market has its own band
    Given a price-time future with a band from 95.00 to 105.00
    And another market, M, in a price-time future with a band from 90.00 to 110.00
    When X buys 5 at 107.00
    Then X is refused
    When A buys 5 at 107.00, in M
    Then the bids in M are:
      | order | price  | lots |
      | A     | 107.00 |    5 |
