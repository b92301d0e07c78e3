Feature: Orders

Rule: Price, then time

  @id-cb-price-example @CB-time @example @coinbase @both-sides
  Scenario: A bid at 100 and a later offer at 80 trade at 100
    Given a Coinbase product
    When A buys 1 at 100
    And B sells 1 at 80
    Then the only fill is 1 with A at 100
    And the book is empty

  @id-cb-amend @CB-amend @CB-time @stated @coinbase @revise @both-sides
  Scenario Outline: Only a smaller size keeps an order's place
    Given a Coinbase product
    When A sells 1 at <first>
    And B sells 1 at 100.00
    And A revises to <change>
    And T buys 0.5 at 100.00
    Then the only fill is 0.5 with <filled> at 100.00

    Examples:
      | case      | first  | change            | filled |
      | smaller   | 100.00 | 0.99999999 lots   | A      |
      | larger    | 100.00 | 1.00000001 lots   | B      |
      | new-price | 100.01 | a price of 100.00 | B      |

Rule: Order types

  @id-cb-market @CB-market @stated @coinbase @market-orders @both-sides
  Scenario: What a market order cannot fill is cancelled
    Given a Coinbase product
    When A sells 0.4 at 100.00
    And T buys 1 at market
    Then the only fill is 0.4 with A at 100.00
    And 0.6 lots of T are cancelled
    And the book is empty

  @id-cb-post-only @CB-post-only @stated @coinbase @post-only @both-sides
  Scenario: A post-only order is refused whole, though only a part would take
    Given a Coinbase product
    When A sells 0.1 at 100.00
    And X buys 3 at 100.00, post only
    Then X is killed
    When B buys 3 at 99.99, post only
    Then the only bid is B for 3 at 99.99

  @id-cb-post-only-immediate @CB-post-only @stated @coinbase @post-only @both-sides
  Scenario Outline: A post-only order that is also an immediate one neither takes nor rests
    Given a Coinbase product
    When A sells 1 at 100.00
    And X buys 1 at 100.00, post only, <terms>
    Then X is killed
    When Y buys 1 at 99.00, post only, <terms>
    Then Y is killed

    @ioc
    Examples:
      | case | terms               |
      | ioc  | immediate or cancel |

    @fok
    Examples:
      | case | terms        |
      | fok  | fill or kill |

  @id-cb-stop @CB-stop @stated @coinbase @stop-limit @both-sides
  Scenario: A loss stop goes off at its price, and not a cent above
    Given a Coinbase product
    And the last trade was at 100.00
    When K sells 1 at 98.00, triggered at 99.00
    And the last trade was at 99.01
    Then the book is empty
    When the last trade was at 99.00
    Then the only offer is K for 1 at 98.00

  @id-cb-funds @CB-funds @derived @coinbase @funds-orders
  Scenario Outline: Funds take each price in turn, to the last satoshi
    Given a Coinbase product
    When A <rests> 1 at <best>
    And B <rests> 2 at <next>
    And T <takes> <funds> worth at market
    Then the only fills are:
      | order | price  | lots   |
      | A     | <best> |      1 |
      | B     | <next> | <lots> |

    Examples:
      | case | rests | takes | best | next | funds | lots       |
      | buy  | sells | buys  |  100 |  300 |   200 | 0.33333333 |
      | sell | buys  | sells |  400 |  300 |   500 | 0.33333333 |

Rule: Self-trade prevention
  Coinbase publishes no worked example, so these figures are ours.

  @id-cb-stp-default @CB-stp @stated @coinbase @stp-decrement @both-sides
  Scenario: With no mode, a smaller taker is cancelled and the maker is reduced
    The maker's two sizes are those of Coinbase's sample of a change message.

    Given a Coinbase product
    When A sells 12.234412 at 400.23, for trader X
    And T buys 6.999292 at 400.23, for trader X
    Then 6.999292 lots are taken off A
    And T ends with 6.999292 lots unfilled
    And the only offer is A for 5.23512 at 400.23

  @id-cb-stp-larger @CB-stp @stated @coinbase @stp-decrement @both-sides
  Scenario: With no mode, a larger taker is reduced and goes on
    Given a Coinbase product
    When A sells 2 at 100.00, for trader X
    And B sells 1 at 100.01
    And T buys 5 at 100.01, for trader X
    Then 2 lots of A are cancelled
    And 2 lots are taken off T
    And the only fill is 1 with B at 100.01
    And the only bid is T for 2 at 100.01

  @id-cb-stp-both-end @CB-stp @stated @coinbase @both-sides
  Scenario Outline: Both orders end, if they are equal or the taker asks for that
    Given a Coinbase product
    When A sells 2 at 100.00, for trader X
    And T buys <lots> at 100.00, for trader X, on a self-trade <mode>
    Then 2 lots of A are cancelled
    And T ends with <lots> lots unfilled
    And the book is empty

    @stp-decrement
    Examples:
      | case | mode      | lots |
      | dc   | decrement |    2 |

    @stp-cancel-both
    Examples:
      | case | mode        | lots |
      | cb   | cancel both |  0.5 |

  @id-cb-stp-oldest @CB-stp @stated @coinbase @stp-cancel-oldest @both-sides
  Scenario: Cancel oldest ends the whole maker, however small the taker
    Given a Coinbase product
    When A sells 2 at 100.00, for trader X
    And T buys 0.5 at 100.00, for trader X, on a self-trade cancel the oldest
    Then 2 lots of A are cancelled
    And the only bid is T for 0.5 at 100.00

  @id-cb-stp-newest @CB-stp @stated @coinbase @stp-cancel-newest @both-sides
  Scenario: Cancel newest ends the whole taker, however small the maker
    Given a Coinbase product
    When A sells 0.5 at 100.00, for trader X
    And T buys 2 at 100.00, for trader X, on a self-trade cancel the newest
    Then T ends with 2 lots unfilled
    And the book is unchanged

  @id-cb-stp-funds @CB-funds @CB-stp @derived @coinbase @stp-decrement @funds-orders
  Scenario: A buy with funds of 500 loses the 100 that its own order is worth
    Given a Coinbase product
    When A sells 1 at 100, for trader X
    And B sells 5 at 200
    And T buys 500 worth at market, for trader X, on a self-trade decrement
    Then 1 lot of A is cancelled
    And the only fill is 2 with B at 200
