Feature: Execution reports
  Over FIX, every report in every scenario is held to these rules. The scenarios here state them, and are skipped
  where a gateway leaves the field out.

Rule: A report is about its own order

  @id-fix-order @FIX-order @derived @fix-reports @each-algorithm @both-sides
  Scenario: Both parties to a trade are told of their own orders
    Given any contract
    And execution reports are asked for
    When A sells 3 at 100.00
    And B sells 1 at 100.00
    And T buys 9 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.00 |    1 |
    And each report gives its order's side, instrument and size
    When T cancels
    Then each report gives its order's side, instrument and size

  @id-fix-order-replaced @FIX-order @derived @fix-reports @revise @each-algorithm @both-sides
  Scenario: After a replace, OrderQty counts the 4 lots that had traded
    Given any contract
    And execution reports are asked for
    When A sells 10 at 100.00
    And T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When A revises to 9 lots
    Then each report gives its order's side, instrument and size
    When U buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    And each report gives its order's side, instrument and size

Rule: CumQty adds up the fills

  @id-fix-cum @FIX-cum @derived @fix-reports @each-algorithm @both-sides
  Scenario: It grows with each fill, and a cancel leaves it alone
    Given any contract
    And execution reports are asked for
    When A sells 10 at 100.00
    Then nothing trades
    And A is reported with a CumQty of 0
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    And A is reported with a CumQty of 4
    And T is reported with a CumQty of 4
    When U buys 9 at 100.00
    Then the only fill is 6 with A at 100.00
    And A is reported with a CumQty of 10
    And U is reported with a CumQty of 6
    When U cancels
    Then U is reported with a CumQty of 6

Rule: LeavesQty is what is still open

  @id-fix-leaves @FIX-leaves @derived @fix-reports @each-algorithm @both-sides
  Scenario: It falls with each fill
    Given any contract
    And execution reports are asked for
    When A sells 10 at 100.00
    Then nothing trades
    And A is reported with a LeavesQty of 10
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    And A is reported with a LeavesQty of 6
    And T is reported with a LeavesQty of 0
    When U buys 9 at 100.00
    Then the only fill is 6 with A at 100.00
    And A is reported with a LeavesQty of 0
    And U is reported with a LeavesQty of 3
    When U cancels
    Then the book is empty

  @id-fix-leaves-replaced @FIX-leaves @derived @fix-reports @revise @each-algorithm @both-sides
  Scenario: After a replace it is the new open size
    Given any contract
    And execution reports are asked for
    When A sells 10 at 100.00
    And T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    When A revises to 9 lots
    Then A is reported with a LeavesQty of 9
    When U buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    And A is reported with a LeavesQty of 7

Rule: OrdStatus follows the order's life

  @id-fix-status @FIX-status @derived @fix-reports @each-algorithm @both-sides
  Scenario: New, partly filled, filled and cancelled
    Given any contract
    And execution reports are asked for
    When A sells 10 at 100.00
    Then nothing trades
    And A is reported as new
    When T buys 4 at 100.00
    Then the only fill is 4 with A at 100.00
    And A is reported as partially filled
    And T is reported as filled
    When U buys 9 at 100.00
    Then the only fill is 6 with A at 100.00
    And A is reported as filled
    And U is reported as partially filled
    When U cancels
    Then U is reported as cancelled

Rule: AvgPx weights each fill by its size

  @id-fix-average @FIX-average @derived @fix-reports @each-algorithm @both-sides
  Scenario: Three lots at one price and one at the next average a quarter of the way between
    Given any contract
    And execution reports are asked for
    When A sells 3 at 100.25
    And B sells 1 at 100.75
    And T buys 9 at 100.75
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.25 |    3 |
      | B     | 100.75 |    1 |
    And each report gives its order's average price
    When T cancels
    Then each report gives its order's average price

Rule: Each report has an ExecID of its own

  @id-fix-exec-id @FIX-exec-id @derived @fix-reports @each-algorithm @both-sides
  Scenario: An order is accepted, fills twice and is cancelled
    Given any contract
    And execution reports are asked for
    When A sells 3 at 100.00
    And B sells 1 at 100.00
    And T buys 9 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.00 |    1 |
    And no two reports on an order share an ExecID
    When T cancels
    Then no two reports on an order share an ExecID
