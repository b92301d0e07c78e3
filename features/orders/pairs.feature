Feature: One cancels the other

Rule: Once one of a pair trades at all, or ends, the other is cancelled

  @id-ord-oco-fill @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario Outline: A fill of either, whole or in part, cancels all of the other
    Given any contract
    When <first>, in pair G
    And <second>, in pair G
    Then the only bid is B for 7 at 99.75
    When T buys <lots> at 100.25
    Then the only fill is <lots> with A at 100.25
    And 7 lots of B are cancelled
    When S sells 1 at 99.75
    Then nothing trades
    And the book shows what each order has left

    Examples:
      | case        | first               | second              | lots |
      | first-whole | A sells 5 at 100.25 | B buys 7 at 99.75   |    5 |
      | first-part  | A sells 5 at 100.25 | B buys 7 at 99.75   |    1 |
      | second-part | B buys 7 at 99.75   | A sells 5 at 100.25 |    1 |

  @id-ord-oco-arrival @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario: The second trades as it arrives, which cancels the first, and it goes on alone
    Given any contract
    When C sells 2 at 100.00
    And A sells 5 at 100.50, in pair G
    And B buys 7 at 100.00, in pair G
    Then the only fill is 2 with C at 100.00
    And 5 lots of A are cancelled
    When S sells 1 at 100.00
    Then the only fill is 1 with B at 100.00
    And the only bid is B for 4 at 100.00

  @id-ord-oco-cancel @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario Outline: A cancel of either ends both
    Given any contract
    When A sells 5 at 100.25, in pair G
    And B buys 5 at 99.75, in pair G
    And <one> cancels
    Then 5 lots of <other> are cancelled
    And the book is empty
    When <other> cancels
    Then <other> is refused

    Examples:
      | case   | one | other |
      | first  | A   | B     |
      | second | B   | A     |

  @id-ord-oco-expiry @ORD-oco @foundation @one-cancels-other @gtd @price-time @both-sides
  Scenario: So does the expiry of one
    Given a price-time future
    When A sells 5 at 100.25, in pair G, good for 60 seconds
    And B buys 7 at 99.75, in pair G
    And 61 seconds pass
    Then 5 lots of A expire
    And 7 lots of B are cancelled
    And the book is empty

  @id-ord-oco-others @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario: Another pair is not touched, nor an order of the same name in another instrument
    Given any contract
    And another market, X, in any contract
    When A sells 5 at 100.25, in pair G
    And C sells 4 at 100.50, in pair H
    And E buys 3 at 99.75, in pair G, in X
    And D buys 6 at 99.75, in pair H
    And B buys 7 at 99.50, in pair G
    And T buys 1 at 100.25
    Then the only fill is 1 with A at 100.25
    And 7 lots of B are cancelled
    And the book shows what each order has left

  @id-ord-oco-two-pairs @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario: One sweep ends two pairs
    Given any contract
    When A sells 5 at 100.25, in pair G
    And B buys 7 at 99.50, in pair G
    And C sells 4 at 100.50, in pair H
    And D buys 6 at 99.75, in pair H
    And T buys 6 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.25 |    5 |
      | C     | 100.50 |    1 |
    And 7 lots of B are cancelled
    And 6 lots of D are cancelled
    And there are no bids

  @id-ord-oco-refused @ORD-oco @foundation @one-cancels-other @each-algorithm @both-sides
  Scenario: An order that is refused neither joins the pair nor ends it
    Given any contract
    When A sells 5 at 100.25, in pair G
    And X buys 7 at 99.751, in pair G
    Then X is refused
    When B buys 6 at 99.75, in pair G
    And S sells 1 at 99.75
    Then the only fill is 1 with B at 99.75
    And 5 lots of A are cancelled
    And there are no offers

Rule: A revision keeps the pair

  @id-ord-oco-revision @ORD-oco @foundation @one-cancels-other @revise @each-algorithm @both-sides
  Scenario Outline: It cancels nothing, and a later fill still does
    Given any contract
    When A sells 5 at 100.25, in pair G
    And B buys 7 at 99.75, in pair G
    And A revises to <change>
    Then the only bid is B for 7 at 99.75
    When T buys 1 at 100.50
    Then the only fill is 1 with A at <price>
    And 7 lots of B are cancelled
    And there are no bids

    Examples:
      | case  | change            | price  |
      | price | a price of 100.50 | 100.50 |
      | size  | 9 lots            | 100.25 |

  @id-ord-oco-revision-trades @ORD-oco @foundation @one-cancels-other @revise @each-algorithm @both-sides
  Scenario: One that trades cancels the other, at its latest size
    Given any contract
    When C sells 2 at 100.00
    And A sells 5 at 100.25, in pair G
    And B buys 7 at 99.75, in pair G
    And A revises to 8 lots and a price of 100.50
    And B revises to a price of 100.00
    Then the only fill is 2 with C at 100.00
    And 8 lots of A are cancelled
    And the only bid is B for 5 at 100.00

Rule: So does self-trade prevention that only takes some lots off

  @id-ord-oco-decrement @ORD-oco @foundation @one-cancels-other @stp-decrement @price-time @both-sides
  Scenario: An order that is reduced has neither traded nor ended, and a later fill still cancels the other
    Given a price-time future
    When A sells 9 at 100.25, for trader X, in pair G
    And B buys 7 at 99.75, for trader X, in pair G
    And M buys 4 at 100.25, for trader X, on a self-trade decrement
    Then M ends with 4 lots unfilled
    And 4 lots are taken off A
    And the only bid is B for 7 at 99.75
    And the only offer is A for 5 at 100.25
    When T buys 1 at 100.25
    Then the only fill is 1 with A at 100.25
    And 7 lots of B are cancelled
    And there are no bids

Rule: With stops

  @id-ord-oco-stop-cancelled @ORD-oco @foundation @one-cancels-other @stop-orders @each-algorithm @both-sides
  Scenario: A fill of the order cancels the stop, which then does not go off
    Given any contract
    And the last trade was at 100.00
    When A sells 5 at 100.50, in pair G
    And M sells 5 at market, with a stop at 99.75, in pair G
    And T buys 1 at 100.50
    Then the only fill is 1 with A at 100.50
    And 5 lots of M are cancelled
    When B buys 9 at 99.50
    And S sells 1 at 99.50
    Then the only fill is 1 with B at 99.50
    And the only offer is A for 4 at 100.50

  @id-ord-oco-stop-goes-off @ORD-oco @foundation @one-cancels-other @stop-orders @each-algorithm @both-sides
  Scenario: The stop goes off, which cancels the order
    Given any contract
    And the last trade was at 100.00
    When M sells 5 at market, with a stop at 99.75, in pair G
    And A sells 6 at 100.50, in pair G
    And B buys 9 at 99.50
    And S sells 1 at 99.50
    Then the only trades are:
      | buyer | seller | price | lots |
      | B     | S      | 99.50 |    1 |
      | B     | M      | 99.50 |    5 |
    And 6 lots of A are cancelled
    And there are no offers

  @id-ord-oco-stop-limit @ORD-oco @foundation @one-cancels-other @stop-limit @each-algorithm @both-sides
  Scenario: To go off is enough, with no trade of its own
    Given any contract
    And the last trade was at 100.00
    When A sells 6 at 100.50, in pair G
    And M sells 5 at 99.75, triggered at 99.75, in pair G
    And B buys 9 at 99.50
    And S sells 1 at 99.50
    Then the only fill is 1 with B at 99.50
    And 6 lots of A are cancelled
    And the only offer is M for 5 at 99.75

  @id-ord-oco-before-stops @ORD-oco @foundation @one-cancels-other @stop-orders @each-algorithm @both-sides
  Scenario: The other is gone before a stop that the same trade sets off can reach it
    Given any contract
    And the last trade was at 100.50
    When M sells 4 at market, with a stop at 100.25
    And A sells 5 at 100.00, in pair G
    And B buys 7 at 99.75, in pair G
    And C buys 9 at 99.50
    And T buys 1 at 100.00
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | C     | M      |  99.50 |    4 |
    And 7 lots of B are cancelled
    And the only bid is C for 5 at 99.50
