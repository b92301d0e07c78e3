Feature: Call auctions

Rule: Nothing trades in a call

  @id-ord-auction-call @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: Orders cross, show and can be cancelled, and trading goes on afterwards
    Given any contract
    When A sells 9 at 100.00
    And a call starts
    And B buys 4 at 100.50
    And C buys 3 at 100.00
    Then the bids are:
      | order | price  | lots |
      | B     | 100.50 |    4 |
      | C     | 100.00 |    3 |
    And the only offer is A for 9 at 100.00
    When B cancels
    And the call ends, with a reference price of 100.50
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    3 |
      | C     |    3 |
    When T buys 2 at 100.25
    Then the only fill is 2 with A at 100.00
    And the only offer is A for 4 at 100.00

  @id-ord-auction-revision @ORD-auction @foundation @call-auction @revise @each-algorithm @both-sides
  Scenario: A revision that crosses does not trade, and takes part with its new size and time
    Given any contract
    When A buys 3 at 99.75
    And B buys 4 at 100.00
    And a call starts
    And S sells 8 at 100.00
    And A revises to 6 lots and a price of 100.00
    Then nothing trades
    When the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | B     |    4 |
      | A     |    4 |
      | S     |    8 |
    And the only bid is A for 2 at 100.00

  @id-ord-auction-own-market @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: A call, and its end, are for one instrument
    Given any contract
    And another market, X, in any contract
    When a call starts
    And A sells 9 at 100.00, in X
    And T buys 2 at 100.00, in X
    Then the only fill is 2 with A at 100.00
    When B sells 5 at 100.00
    And a call starts in X
    And the call in X ends, with a reference price of 100.00
    And C buys 3 at 100.00
    Then nothing trades
    When the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | B     |    3 |
      | C     |    3 |

  @id-ord-auction-no-cross @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: With nothing crossed nothing trades, trading goes on, and there can be another call
    Given any contract
    When a call starts
    And A sells 9 at 100.25
    And B buys 4 at 99.75
    And the call ends, with a reference price of 100.00
    Then nothing trades
    And the book is unchanged
    When T buys 2 at 100.25
    Then the only fill is 2 with A at 100.25
    When a call starts
    And C buys 3 at 100.25
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.25:
      | order | lots |
      | A     |    3 |
      | C     |    3 |
    And the book shows what each order has left

Rule: The auction trades the most lots that it can, at one price
  Which of several such prices it takes is open.

  @id-ord-auction-most @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario Outline: 12 lots can trade at 100.00 and fewer at any other, wherever the reference price is
    Given any contract
    When a call starts
    Given these bids, in order of entry:
      | order | price  | lots |
      | C     | 100.00 |    9 |
      | A     | 101.00 |    2 |
      | D     |  99.50 |   20 |
      | B     | 100.25 |    5 |
    And these offers, in order of entry:
      | order | price  | lots |
      | G     | 100.00 |    5 |
      | H     | 100.25 |   20 |
      | E     |  99.50 |    3 |
      | F     |  99.75 |    4 |
    When the call ends, with a reference price of <reference>
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    2 |
      | B     |    5 |
      | C     |    5 |
      | E     |    3 |
      | F     |    4 |
      | G     |    5 |
    And the bids are:
      | order | price  | lots |
      | C     | 100.00 |    4 |
      | D     |  99.50 |   20 |
    And the only offer is H for 20 at 100.25

    Examples:
      | case  | reference |
      | below |     99.75 |
      | above |    101.00 |

  @id-ord-auction-most-first @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: One more lot outweighs a far smaller surplus
    Given any contract
    When a call starts
    And A buys 9 at 100.25
    And B buys 50 at 100.00
    And S sells 10 at 100.00
    And the call ends, with a reference price of 100.25
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    9 |
      | B     |    1 |
      | S     |   10 |
    And the only bid is B for 49 at 100.00

  @id-ord-auction-one-price @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: Where several prices would do, all trade at one that breaks no limit
    Given any contract
    When a call starts
    And A buys 4 at 101.00
    And B buys 3 at 100.50
    And C sells 2 at 99.50
    And D sells 5 at 100.00
    And the call ends, with a reference price of 102.00
    Then the auction fills these, at one price from 100.00 to 100.50:
      | order | lots |
      | A     |    4 |
      | B     |    3 |
      | C     |    2 |
      | D     |    5 |
    And the book is empty

  @id-ord-auction-unseen @ORD-auction @foundation @call-auction @price-time @both-sides
  Scenario Outline: Lots that do not show count towards the price, and trade
    Given a price-time future
    When a call starts
    And A buys 30 at 100.50, <terms>
    And B sells 12 at 100.00
    And C sells 25 at 100.50
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.50:
      | order | lots |
      | A     |   30 |
      | B     |   12 |
      | C     |   18 |
    And the only offer is C for 7 at 100.50

    @iceberg
    Examples:
      | case    | terms      |
      | reserve | showing 10 |

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

Rule: Orders fill by price and then by time, and what is left keeps its place

  @id-ord-auction-by-time @ORD-auction @foundation @call-auction @each-algorithm @both-sides
  Scenario: Under any algorithm, and orders from before the call are the earlier
    Given any contract
    When D buys 4 at 100.00
    And a call starts
    And C buys 6 at 100.00
    And B buys 30 at 100.00
    And A buys 2 at 100.25
    And S sells 9 at 100.00
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    2 |
      | D     |    4 |
      | C     |    3 |
      | S     |    9 |
    And the book shows what each order has left

  @id-ord-auction-place @ORD-auction @foundation @call-auction @price-time @both-sides
  Scenario: An order that is filled in part is still first
    Given a price-time future
    When a call starts
    And B buys 6 at 100.00
    And A buys 5 at 100.00
    And S sells 2 at 100.00
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | B     |    2 |
      | S     |    2 |
    When T sells 5 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    4 |
      | A     | 100.00 |    1 |
    And the only bid is A for 4 at 100.00
