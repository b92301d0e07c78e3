Feature: Self-trade prevention
  Binance's scenarios A to H. An order with no mode stands for NONE.

Rule: The taker's mode decides

  @id-bin-stp-a @BIN-stp @example @binance @stp-cancel-newest
  Scenario: A. With NONE, the orders trade
    Given a Binance spot pair
    When A buys 1 at 1, for trader X
    And T sells 1 at 1, for trader X
    Then the only fill is 1 with A at 1
    And the book is empty

  @id-bin-stp-b @BIN-stp @example @binance @stp-cancel-oldest
  Scenario: B. EXPIRE_MAKER ends all three makers, and the taker rests
    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price | lots | terms        |
      | A     |   1.2 |  1.2 | for trader X |
      | B     |   1.1 |  1.3 | for trader X |
      | C     |     1 |  8.1 | for trader X |
    When T sells 3 at 1, for trader X, on a self-trade cancel the oldest
    Then 1.2 lots of A are cancelled
    And 1.3 lots of B are cancelled
    And 8.1 lots of C are cancelled
    And the only offer is T for 3 at 1

  @id-bin-stp-c @BIN-stp @example @binance @stp-cancel-newest
  Scenario: C. EXPIRE_TAKER ends the taker, and the makers stay
    Given a Binance spot pair
    And these bids, in order of entry:
      | order | price | lots | terms        |
      | A     |   1.2 |  1.2 | for trader X |
      | B     |   1.1 |  1.3 | for trader X |
      | C     |     1 |  8.1 | for trader X |
    When T sells 3 at 1, for trader X, on a self-trade cancel the newest
    Then T ends with 3 lots unfilled
    And the book is unchanged

  @id-bin-stp-d @BIN-stp @example @binance @stp-cancel-both
  Scenario: D. EXPIRE_BOTH ends all of each
    Given a Binance spot pair
    When A buys 1 at 1, for trader X
    And T sells 3 at 1, for trader X, on a self-trade cancel both
    Then 1 lot of A is cancelled
    And T ends with 3 lots unfilled
    And the book is empty

  @id-bin-stp-e @BIN-stp @example @binance @stp-cancel-newest @stp-cancel-oldest
  Scenario: E. The maker's own mode does not count
    Given a Binance spot pair
    When A buys 1 at 1, for trader X, on a self-trade cancel the oldest
    And T sells 1 at 1, for trader X, on a self-trade cancel the newest
    Then T ends with 1 lot unfilled
    And the only bid is A for 1 at 1

  @id-bin-stp-f @BIN-stp @example @binance @stp-cancel-oldest @market-orders
  Scenario: F. A market order ends the maker, and then expires for want of liquidity
    Given a Binance spot pair
    When A buys 1 at 1, for trader X
    And T sells 1 at market, for trader X, on a self-trade cancel the oldest
    Then 1 lot of A is cancelled
    And T ends with 1 lot unfilled
    And the book is empty

  @id-bin-stp-g @BIN-stp @example @binance @stp-decrement
  Scenario: G. DECREMENT takes 2 from each, and so ends the taker
    Binance sends the maker with NONE, yet prints its mode as DECREMENT. That field is not tested.

    Given a Binance spot pair
    When A buys 6 at 2, for trader X
    And T sells 2 at 2, for trader X, on a self-trade decrement
    Then 2 lots are taken off A
    And T ends with 2 lots unfilled
    And the only bid is A for 4 at 2

Rule: Transfer

  @id-bin-stp-h @BIN-transfer @example @binance @stp-transfer
  Scenario: H. TRANSFER between two accounts of one group takes 0.2 from each
    Given a Binance spot pair
    When A buys 0.6 at 0.2, for trader Group1, with account "AC1", on a self-trade transfer
    And T sells 0.2 at 0.2, for trader Group1, with account "AC2", on a self-trade transfer
    Then 0.2 lots are taken off A
    And T ends with 0.2 lots unfilled
    And the only bid is A for 0.4 at 0.2

  @id-bin-transfer-alone @BIN-transfer @stated @binance @stp-transfer @both-sides
  Scenario: Against a maker that does not ask for it, it is a decrement
    Given a Binance spot pair
    When A buys 2 at 100.00, for trader X
    And T sells 5 at 100.00, for trader X, on a self-trade transfer
    Then 2 lots of A are cancelled
    And 2 lots are taken off T
    And the only offer is T for 3 at 100.00
