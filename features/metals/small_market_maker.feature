Feature: A market maker whose order is smaller than its 8%

Rule: What a market maker cannot take is shared by size with the rest
  NYSE Liffe Notice 1/2008, paragraph 7.3.

  @id-met-maker-unused-share @MET-7.3-rest @MET-7.3-dmm @derived @priority-pro-rata @market-makers @both-sides
  Scenario: The unused part of the 8% does not tilt the share-out
    M is under the threshold, so nobody is flagged. It can take only 1 of its 8 lots. The other 99 are
    shared 1 to 10 between B and C.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots | terms             |
      | M     | 20.00 |    1 | as a market maker |
      | B     | 20.00 |   20 |                   |
      | C     | 20.00 |  200 |                   |
    When S sells 100 at 20.00
    Then the only fills are:
      | order | price | lots |
      | M     | 20.00 |    1 |
      | B     | 20.00 |    9 |
      | C     | 20.00 |   90 |
    And the book shows what each order has left
