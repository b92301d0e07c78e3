Feature: Instruments, order status and consistency

Rule: Each instrument has a book of its own

  @id-fnd-instruments @FND-instruments @foundation @each-algorithm @both-sides
  Scenario: Orders in two instruments never meet
    Given any contract
    And another market, M, in any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 10 at 98.00, in M
    Then nothing trades
    When B buys 4 at 98.00, in M
    Then the only fill is 4 with S at 98.00
    And the bids in L are:
      | order | price | lots |
      | A     | 98.00 |   10 |
    And the offers in M are:
      | order | price | lots |
      | S     | 98.00 |    6 |
    When S cancels
    Then the book in M is empty
    And the only bid is A for 10 at 98.00

Rule: An order's status gives what it has left

  @id-fnd-status @FND-status @foundation @each-algorithm @order-status @both-sides
  Scenario: The status follows fills and cancels, down to nothing
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.25 |   10 |
      | B     | 98.00 |   10 |
    Then A has 10 lots left
    When S sells 14 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.25 |   10 |
      | B     | 98.00 |    4 |
    And A has 0 lots left
    And S has 0 lots left
    And B has 6 lots left
    When B cancels
    Then B has 0 lots left
    And the book is empty

Rule: The same orders give the same fills

  @id-fnd-consistent @FND-consistent @foundation @each-algorithm
  Scenario Outline: Even where the notices leave the odd lots open, one engine has one answer
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |    7 |
      | B     | 98.00 |   14 |
      | C     | 98.00 |    7 |
      | D     | 98.00 |    7 |
    When S sells 13 at 97.50
    Then the outcome is within the rules
    And the outcome is the same <change>

    Examples:
      | case    | change                        |
      | again   | when sent again               |
      | mirror  | on the other side of the book |
      | shifted | with all prices higher        |
