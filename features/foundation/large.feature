Feature: Very large sizes

Rule: What an engine takes, it keeps exactly
  It may refuse a size that it cannot hold. That is reported as its limit.

  @id-fnd-large @FND-large @foundation @extreme @each-algorithm @both-sides
  Scenario Outline: A large order rests and trades to the lot
    Given any contract
    When A buys <size> at 100.00
    And S sells 7 at 100.00
    Then the only fill is 7 with A at 100.00
    And the only bid is A for <left> at 100.00

    Examples:
      | case         | size       | left       |
      | over-15-bits |      32780 |      32773 |
      | over-32-bits | 4294967316 | 4294967309 |

  @id-fnd-large-total @FND-large @foundation @extreme @price-time @both-sides
  Scenario: Orders that each fit in 32 bits add up to more at one price
    Given a price-time future
    And these bids, in order of entry:
      | order | price  | lots       |
      | A     | 100.00 | 2000000000 |
      | B     | 100.00 | 2000000000 |
      | C     | 100.00 | 2000000000 |
    When S sells 7 at 100.00
    Then the only fill is 7 with A at 100.00
    And the bids are:
      | order | price  | lots       |
      | A     | 100.00 | 1999999993 |
      | B     | 100.00 | 2000000000 |
      | C     | 100.00 | 2000000000 |
