Feature: Post-only orders

Rule: A post-only order that crosses nothing rests like any other

  @id-ord-post-only-rests @ORD-post-only @foundation @post-only @each-algorithm @both-sides
  Scenario: One that is short of the best offer rests, and trades when it is hit
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
    When P buys 5 at 100.00, post only
    Then the only bid is P for 5 at 100.00
    When S sells 3 at 100.00
    Then the only fill is 3 with P at 100.00
    And the only bid is P for 2 at 100.00
    And the only offer is A for 9 at 100.25

  @id-ord-post-only-queue @ORD-post-only @foundation @post-only @price-time @both-sides
  Scenario: Offers that have traded or been cancelled are not in its way, and it takes its turn by time
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    4 |
      | B     | 100.25 |    4 |
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When B cancels
    And P buys 5 at 100.25, post only
    And C buys 5 at 100.25
    And Q buys 5 at 100.25, post only
    And S sells 12 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | P     | 100.25 |    5 |
      | C     | 100.25 |    5 |
      | Q     | 100.25 |    2 |
    And the only bid is Q for 3 at 100.25

Rule: It never takes on entry
  Whether one that crosses is killed, or slides to rest one tick short, is open.

  @id-ord-post-only-at-best @ORD-post-only @foundation @post-only @each-algorithm @both-sides
  Scenario: One at exactly the best offer does not trade
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
    When P buys 5 at 100.25, post only
    Then P is kept from trading
    When T buys 5 at 100.25
    Then the only fill is 5 with A at 100.25
    And the only offer is A for 4 at 100.25

  @id-ord-post-only-one-tick @ORD-post-only @FND-tick @foundation @post-only @price-time @both-sides
  Scenario: One tick short of the best offer is near enough to rest, and a price off the tick is refused
    Given a price-time future with a tick of 0.01
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.01 |    9 |
    When P buys 5 at 100.005, post only
    Then P is refused
    When Q buys 5 at 100.00, post only
    Then the only bid is Q for 5 at 100.00
    When R buys 5 at 100.01, post only
    Then R is kept from trading
    And the only offer is A for 9 at 100.01

  @id-ord-post-only-through @ORD-post-only @foundation @post-only @price-time @both-sides
  Scenario: One beyond the best offer takes nothing, though most of it could have rested
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.25 |    2 |
      | C     | 100.75 |    9 |
    When P buys 50 at 100.50, post only
    Then P is kept from trading

  @id-ord-post-only-hidden @ORD-post-only @foundation @post-only @hidden-orders @price-time @both-sides
  Scenario: One that reaches only a hidden order neither trades with it nor rests at its price
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | H     | 100.25 |    9 | hidden |
      | A     | 100.50 |    9 |        |
    When Q buys 5 at 100.00, post only
    Then the only bid is Q for 5 at 100.00
    When P buys 5 at 100.25, post only
    Then P is kept from trading
    When S sells 2 at 100.25
    Then nothing trades
    When H cancels
    Then 9 lots of H are cancelled

Rule: It never takes on revision
  Whether a revision that crosses is refused, ends the order or slides is open.

  @id-ord-post-only-revised @ORD-post-only @foundation @post-only @revise @price-time @both-sides
  Scenario Outline: It can be revised to one tick short of the best offer, but no further
    Given a price-time future with a tick of 0.25
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
    When P buys 5 at 99.50, post only
    And P revises to a price of 100.00
    Then the only bid is P for 5 at 100.00
    When P revises to <changes>
    Then P is kept from trading
    And the only offer is A for 9 at 100.25

    Examples:
      | case      | changes                       |
      | at-best   | a price of 100.25             |
      | beyond    | a price of 100.50             |
      | with-size | a price of 100.25 and 20 lots |

  @id-ord-post-only-kept @ORD-post-only @foundation @post-only @revise @price-time @both-sides
  Scenario Outline: It is still post-only after a part fill and a change of size
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
    When P buys 7 at 100.00, post only
    And S sells 2 at 100.00
    Then the only fill is 2 with P at 100.00
    When P revises to <lots> lots
    Then the only bid is P for <lots> at 100.00
    When P revises to a price of 100.25
    Then P is kept from trading
    And the only offer is A for 9 at 100.25

    Examples:
      | case    | lots |
      | smaller |    3 |
      | larger  |    8 |
