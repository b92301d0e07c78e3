Feature: Cancelling an order

Rule: A cancel removes one order, and leaves the others as they were

  @id-fnd-cancel-place @FND-cancel @foundation @each-algorithm @both-sides
  Scenario Outline: The neighbours stay, and a later order joins the back
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
      | C     | 98.00 |   10 |
    When <gone> cancels
    And D buys 10 at 98.00
    Then the bids are:
      | order    | price | lots |
      | <first>  | 98.00 |   10 |
      | <second> | 98.00 |   10 |
      | D        | 98.00 |   10 |
    When S sells 40 at 98.00
    Then the only fills are:
      | order    | price | lots |
      | <first>  | 98.00 |   10 |
      | <second> | 98.00 |   10 |
      | D        | 98.00 |   10 |
    And the only offer is S for 10 at 98.00

    Examples:
      | case   | gone | first | second |
      | first  | A    | B     | C      |
      | middle | B    | A     | C      |
      | last   | C    | A     | B      |

  @id-fnd-cancel-freed-place @FND-cancel @foundation @price-time @both-sides
  Scenario Outline: A later order does not trade from the freed place
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
      | B     | 98.00 |   10 |
      | C     | 98.00 |   10 |
    When <gone> cancels
    And D buys 10 at 98.00
    And S sells 15 at 98.00
    Then the only fills are:
      | order   | price | lots |
      | <first> | 98.00 |   10 |
      | C       | 98.00 |    5 |
    And the bids are:
      | order | price | lots |
      | C     | 98.00 |    5 |
      | D     | 98.00 |   10 |

    Examples:
      | case   | gone | first |
      | first  | A    | B     |
      | middle | B    | A     |

  @id-fnd-cancel-level @FND-cancel @foundation @each-algorithm @both-sides
  Scenario: A price with no orders left is gone from the book
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.50 |   10 |
      | B     | 98.25 |   10 |
      | C     | 98.00 |   10 |
    When B cancels
    Then the bids are:
      | order | price | lots |
      | A     | 98.50 |   10 |
      | C     | 98.00 |   10 |
    When A cancels
    And S sells 4 at 98.25
    Then nothing trades
    And the only bid is C for 10 at 98.00
    And the only offer is S for 4 at 98.25

  @id-fnd-cancel-after-fill @FND-cancel @foundation @each-algorithm @both-sides
  Scenario: Cancelling a partly filled order returns what it had left
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   10 |
    When S sells 4 at 98.00
    Then the only fill is 4 with A at 98.00
    When A cancels
    Then 6 lots of A are cancelled
    And the book is empty

Rule: An order that is not resting cannot be cancelled or revised

  @id-fnd-gone-cancel @FND-gone @foundation @each-algorithm @both-sides
  Scenario Outline: Only a resting order can be cancelled
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.25 |   10 |
      | B     | 98.00 |   10 |
      | C     | 98.00 |   10 |
    When S sells 10 at 98.25
    Then the only fill is 10 with A at 98.25
    When B cancels
    Then B is accepted
    When <order> cancels
    Then <order> is refused
    And the only bid is C for 10 at 98.00

    Examples:
      | case            | order |
      | filled          | A     |
      | filled-on-entry | S     |
      | cancelled       | B     |
      | unknown         | Z     |

  @id-fnd-gone-revise @FND-gone @foundation @each-algorithm @revise
  Scenario Outline: Only a resting order can be revised
    Given any contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.25 |   10 |
      | B     | 98.00 |   10 |
      | C     | 98.00 |   10 |
    When S sells 10 at 98.25
    Then the only fill is 10 with A at 98.25
    When B cancels
    And <order> revises to 20 lots
    Then <order> is refused
    When C revises to 20 lots
    Then the only bid is C for 20 at 98.00

    Examples:
      | case            | order |
      | filled          | A     |
      | filled-on-entry | S     |
      | cancelled       | B     |
      | unknown         | Z     |
