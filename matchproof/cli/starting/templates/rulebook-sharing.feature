Feature: Sharing at one price

Rule: Time comes first, then size

  @id-$name-sharing @$prefix-1 @both-sides
  Scenario: Each step shares what the one before it left
    Of 0.020, time gives 0.008 to A. The other 0.012 is shared among 0.002, 0.030 and 0.068: A's share rounds to
    nothing, B gets 0.003 and C gets 0.008. The odd lot goes to A.

    Given the $title future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 100.5 | 0.010 |
      | B     | 100.5 | 0.030 |
      | C     | 100.5 | 0.068 |
    When S sells 0.020 at 100.5
    Then the only fills are:
      | order | price | lots  |
      | A     | 100.5 | 0.009 |
      | B     | 100.5 | 0.003 |
      | C     | 100.5 | 0.008 |
    And the book shows what each order has left
