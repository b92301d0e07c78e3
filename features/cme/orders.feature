Feature: Priority, prevention and order types

Rule: What loses an order's place

  @id-cme-priority @CME-priority @stated @cme-f @revise @both-sides
  Scenario Outline: A smaller quantity keeps it, and a larger one loses it
    Given a future under algorithm F
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |   10 |
    When A revises to <lots> lots
    And T buys 5 at 100.00
    Then the only fill is 5 with <first> at 100.00

    Examples:
      | case    | lots | first |
      | smaller |    9 | A     |
      | larger  |   11 | B     |

  @id-cme-account @CME-account @stated @each-algorithm @revise @account-revision @both-sides
  Scenario: A new account loses it
    Given any contract
    When A sells 10 at 100.00, with account "AC1"
    And B sells 12 at 100.00
    And A revises to the account "AC2"
    Then the offers are:
      | order | price  | lots |
      | B     | 100.00 |   12 |
      | A     | 100.00 |   10 |

  @id-cme-account-fills @CME-account @stated @cme-f @revise @account-revision @both-sides
  Scenario: It then trades after the orders that were behind it
    Given a future under algorithm F
    When A sells 10 at 100.00, with account "AC1"
    And B sells 12 at 100.00
    And A revises to 9 lots and the account "AC2"
    And T buys 5 at 100.00
    Then the only fill is 5 with B at 100.00

Rule: Self-match prevention
  The protocol's trader stands for the prevention id, which orders of several accounts and firms may share.

  @id-cme-smp-default @CME-smp @stated @each-algorithm @stp-cancel-oldest @both-sides
  Scenario: With no instruction, the resting order is cancelled, whatever it asked for
    Given any contract
    When A sells 9 at 100.00, for trader X, with account "AC1", on a self-trade cancel the oldest
    And T buys 5 at 100.00, for trader X, with account "AC2"
    Then 9 lots of A are cancelled
    And the only bid is T for 5 at 100.00

  @id-cme-smp-would-have @CME-smp @stated @cme-f @stp-cancel-oldest @both-sides
  Scenario: Under FIFO, an own order that would not have traded stays
    Given a future under algorithm F
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |   30 |              |
      | Own   | 100.00 |   10 | for trader X |
    When T buys 20 at 100.00, for trader X, on a self-trade cancel the oldest
    Then the only fill is 20 with A at 100.00
    And the book shows what each order has left

  @id-cme-smp-could-have @CME-smp @stated @cme-c @stp-cancel-oldest @both-sides
  Scenario: Under pro rata it could have traded, and is cancelled
    Given a future under algorithm C
    And these offers, in order of entry:
      | order | price  | lots | terms        |
      | A     | 100.00 |   30 |              |
      | Own   | 100.00 |   10 | for trader X |
    When T buys 20 at 100.00, for trader X, on a self-trade cancel the oldest
    Then the only fill is 20 with A at 100.00
    And 10 lots of Own are cancelled

Rule: Minimum quantity

  @id-cme-minimum @CME-minimum @stated @each-algorithm @min-quantity @both-sides
  Scenario: It is cancelled if too little is there, even where it crosses nothing
    Given any contract
    When A sells 9 at 100.25
    And M buys 20 at 100.00, with a minimum of 9
    Then M is killed
    When N buys 20 at 100.25, with a minimum of 9
    Then the only fill is 9 with A at 100.25
    And the only bid is N for 11 at 100.25

Rule: Market orders and stops have a limit

  @id-cme-protection-buy @CME-protection @example @each-algorithm @protected-orders
  Scenario: A market buy goes up to 600 points from the best offer, and rests there
    Given any contract with protection of 600
    And these offers, in order of entry:
      | order | price | lots |
      | A     | 90025 |    2 |
      | B     | 90300 |    3 |
      | C     | 90550 |    3 |
      | D     | 90675 |    5 |
    When T buys 15 at market, with protection
    Then the only fills are:
      | order | price | lots |
      | A     | 90025 |    2 |
      | B     | 90300 |    3 |
      | C     | 90550 |    3 |
    And the only bid is T for 7 at 90625

  @id-cme-protection-sell @CME-protection @example @each-algorithm @protected-orders
  Scenario: A market sell goes down to 600 points from the best bid, and rests there
    Given any contract with protection of 600
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 90000 |    2 |
      | B     | 89900 |    3 |
      | C     | 89650 |    3 |
      | D     | 89300 |    5 |
    When T sells 15 at market, with protection
    Then the only fills are:
      | order | price | lots |
      | A     | 90000 |    2 |
      | B     | 89900 |    3 |
      | C     | 89650 |    3 |
    And the only offer is T for 7 at 89400

  @id-cme-protection-stop @CME-protection @CME-stop @example @each-algorithm @protected-orders @both-sides
  Scenario: A stop goes up to 300 points from its trigger, and rests there
    Given any contract with protection of 300
    And the last trade was at 132900
    When K buys 10 at market, with a protected stop at 133000
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 133000 |    1 |
      | B     | 133025 |    2 |
      | C     | 133200 |    3 |
      | D     | 133225 |    2 |
      | E     | 133375 |    5 |
    And T buys 1 at 133000
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 133000 |    1 |
      | K     | B      | 133025 |    2 |
      | K     | C      | 133200 |    3 |
      | K     | D      | 133225 |    2 |
    And the only bid is K for 3 at 133300

  @id-cme-protection-edge @CME-protection @stated @each-algorithm @protected-orders @both-sides
  Scenario: It needs a price on the other side, and trades at its limit too
    Given any contract with protection of 1.00
    And the last trade was at 100.00
    When X buys 5 at market, with protection
    Then X is killed
    When A sells 2 at 100.25
    And B sells 9 at 101.25
    And T buys 5 at market, with protection
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.25 |    2 |
      | B     | 101.25 |    3 |

  @id-cme-protection-closed @CME-protection @stated @cme-f @protected-orders @call-auction @both-sides
  Scenario: It is refused before the open
    Given a future under algorithm F with protection of 1.00
    When a call starts
    And A sells 2 at 100.25
    And X buys 5 at market, with protection
    Then X is killed

  @id-cme-market-limit-closed @CME-market-limit @stated @cme-f @market-to-limit @call-auction @both-sides
  Scenario: So is a market-limit order
    Given a future under algorithm F
    When a call starts
    And A sells 2 at 100.25
    And X buys 5 at market, to limit
    Then X is killed

  @id-cme-market-limit-example @CME-market-limit @example @each-algorithm @market-to-limit @both-sides
  Scenario: A market-limit order takes the best offer, and rests at that price
    Given any contract
    And these offers, in order of entry:
      | order | price | lots |
      | A     | 90025 |    2 |
      | B     | 90300 |    3 |
    When T buys 15 at market, to limit
    Then the only fill is 2 with A at 90025
    And the only bid is T for 13 at 90025

  @id-cme-market-limit-empty @CME-market-limit @stated @each-algorithm @market-to-limit @both-sides
  Scenario: A market-limit order is refused if the other side is empty
    Given any contract
    And the last trade was at 100.00
    When A buys 5 at 99.75
    And X buys 5 at market, to limit
    Then X is killed

  @id-cme-stop-at @CME-stop @stated @each-algorithm @stop-limit @both-sides
  Scenario: A trade at the trigger sets a stop-limit order off, and one short of it does not
    Given any contract
    And the last trade was at 100.00
    When K buys 5 at 100.75, triggered at 100.50
    And the last trade was at 100.25
    Then the book is empty
    When the last trade was at 100.50
    Then the only bid is K for 5 at 100.75
