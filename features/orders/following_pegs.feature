Feature: Pegged orders that follow

Rule: It moves with the best price on its side
  Whether it stays or is cancelled when no such price is left is open.

  @id-ord-following-moves @ORD-peg-following @foundation @following-pegs @each-algorithm @both-sides
  Scenario: It goes up to a better bid, comes back when that is cancelled, and trades where it then is
    Given any contract
    When A buys 3 at 99.75
    And P buys 5, following its own side
    Then P is priced at 99.75
    When B buys 2 at 100.00
    Then P is priced at 100.00
    And the bids are:
      | order | price  | lots |
      | B     | 100.00 |    2 |
      | P     | 100.00 |    5 |
      | A     |  99.75 |    3 |
    When B cancels
    Then P is priced at 99.75
    When S sells 9 at 99.75
    Then the only fills are:
      | order | price | lots |
      | A     | 99.75 |    3 |
      | P     | 99.75 |    5 |
    And the only offer is S for 1 at 99.75

  @id-ord-following-after-sweep @ORD-peg-following @foundation @following-pegs @each-algorithm @both-sides
  Scenario: A sweep meets it at its old price, and what is left then moves, with its offset
    Given any contract
    When A buys 9 at 99.25
    And B buys 2 at 100.00
    And P buys 5, following its own side, offset by 0.25
    Then P is priced at 99.75
    When S sells 4 at 99.25
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    2 |
      | P     |  99.75 |    2 |
    And P is priced at 99.00
    And the bids are:
      | order | price | lots |
      | A     | 99.25 |    9 |
      | P     | 99.00 |    3 |

  @id-ord-following-several @ORD-peg-following @foundation @following-pegs @each-algorithm @both-sides
  Scenario: All move, none holds another up, and one that is cancelled does not come back
    Given any contract
    When A buys 9 at 99.25
    And B buys 2 at 100.00
    And P buys 5, following its own side
    Then P is priced at 100.00
    When Q buys 4, following its own side, offset by 0.25
    Then Q is priced at 99.75
    When B cancels
    Then P is priced at 99.25
    And Q is priced at 99.00
    When P cancels
    And C buys 1 at 99.75
    Then Q is priced at 99.50
    And the bids are:
      | order | price | lots |
      | C     | 99.75 |    1 |
      | Q     | 99.50 |    4 |
      | A     | 99.25 |    9 |

  @id-ord-following-queue @ORD-peg-following @foundation @following-pegs @price-time @both-sides
  Scenario: It keeps its place while the price stands, and goes to the back when it moves
    Given a price-time future
    When A buys 2 at 100.00
    And P buys 5, following its own side
    Then P is priced at 100.00
    When B buys 3 at 100.00
    And C buys 4 at 99.75
    And E buys 6 at 99.50
    And D sells 9 at 100.50
    And A cancels
    And S sells 1 at 100.00
    Then the only fill is 1 with P at 100.00
    When B cancels
    Then P is priced at 99.75
    When T sells 5 at 99.75
    Then the only fills are:
      | order | price | lots |
      | C     | 99.75 |    4 |
      | P     | 99.75 |    1 |
    And P is priced at 99.50

  @id-ord-following-revision @ORD-peg-following @foundation @following-pegs @revise @each-algorithm @both-sides
  Scenario: It follows a revision, and goes on following after its own size is revised
    Given any contract
    When A buys 3 at 99.75
    And P buys 5, following its own side
    Then P is priced at 99.75
    When A revises to a price of 100.00
    Then P is priced at 100.00
    When P revises to 7 lots
    And A revises to a price of 99.50
    Then P is priced at 99.50
    And the bids are:
      | order | price | lots |
      | A     | 99.50 |    3 |
      | P     | 99.50 |    7 |

  @id-ord-following-expiry @ORD-peg-following @foundation @following-pegs @gtd @price-time @both-sides
  Scenario: It moves when the best order expires
    Given a price-time future
    When A buys 3 at 99.75
    And B buys 2 at 100.00, good for 60 seconds
    And P buys 5, following its own side
    Then P is priced at 100.00
    When 61 seconds pass
    Then 2 lots of B expire
    And P is priced at 99.75
    And the book shows what each order has left

  @id-ord-following-two-markets @ORD-peg-following @foundation @following-pegs @gtd @price-time @both-sides
  Scenario: Pegs move in every market that one request changes
    Given a price-time future
    And another market, X, in a price-time future
    When A buys 3 at 99.75
    And B buys 2 at 100.00, good for 60 seconds
    And C buys 3 at 99.50, in X
    And D buys 4 at 100.00, good for 60 seconds, in X
    And P buys 5, following its own side
    Then P is priced at 100.00
    When Q buys 6, following its own side, in X
    Then Q is priced at 100.00
    When 61 seconds pass
    Then 2 lots of B expire
    And 4 lots of D expire
    And P is priced at 99.75
    And Q is priced at 99.50

  @id-ord-following-passes-over @ORD-peg-following @foundation @following-pegs @price-time @both-sides
  Scenario Outline: It does not follow a hidden or an all-or-none order
    Given a price-time future
    When A buys 3 at 99.75
    And P buys 5, following its own side
    Then P is priced at 99.75
    When H buys 9 at 100.25, <terms>
    And B buys 2 at 100.00
    Then P is priced at 100.00

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

    @all-or-none
    Examples:
      | case        | terms       |
      | all-or-none | all or none |

Rule: When it does not move

  @id-ord-following-no-price @ORD-peg-following @foundation @following-pegs @each-algorithm @both-sides
  Scenario: With nothing on its side to follow, a new one is killed
    Given any contract
    And the last trade was at 100.00
    When A sells 9 at 100.25
    And P buys 5, following its own side
    Then P is killed
    And there are no bids

  @id-ord-following-call @ORD-peg-following @foundation @following-pegs @call-auction @price-time @both-sides
  Scenario: In a call it stays, and it moves once the call is over
    Given a price-time future
    When A buys 3 at 99.75
    And P buys 5, following its own side
    Then P is priced at 99.75
    When a call starts
    And B buys 4 at 100.00
    And S sells 1 at 100.00
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | B     |    1 |
      | S     |    1 |
    And P is priced at 100.00

  @id-ord-following-off-the-tick @ORD-peg-following @foundation @following-pegs @tick-table @revise @price-time
  Scenario Outline: It stays while its new price would be off the tick
    Given a price-time future
    And this table of ticks:
      | from | tick |
      |    0 | 0.05 |
      |  100 | 0.25 |
    When A <enters> 3 at 99.50
    And P <enters> 5, following its own side, offset by 0.05
    Then P is priced at <first>
    When A revises to a price of 101.00
    Then the book shows what each order has left
    When A revises to a price of 99.75
    Then P is priced at <second>

    Examples:
      | case | enters | first | second |
      | buy  | buys   | 99.45 |  99.70 |
      | sell | sells  | 99.55 |  99.80 |
