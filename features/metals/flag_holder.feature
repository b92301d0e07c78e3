Feature: Priority pro rata: who holds the flag

Rule: Only an order that betters the market is flagged, and each side has its own
  NYSE Liffe Notice 1/2008, paragraph 7.4(iii).

  @id-met-flag-joiner @MET-7.4iii @stated @priority-pro-rata @both-sides
  Scenario: An order that joins the best price is not flagged, even if nobody is
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |    5 |
      | B     | 800.00 |   45 |
    When S sells 10 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    1 |
      | B     | 800.00 |    9 |
    And the book shows what each order has left

  @id-met-flag-behind-best @MET-7.4iii @stated @priority-pro-rata @both-sides
  Scenario: The first order at a worse price is not flagged
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | X     | 800.10 |    2 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
    When S sells 10 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | X     | 800.10 |    2 |
      | A     | 800.00 |    2 |
      | B     | 800.00 |    6 |
    And the book shows what each order has left

  @id-met-flag-only-one @MET-7.4iii @stated @priority-pro-rata @both-sides
  Scenario: Larger orders behind the flagged one only share
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
      | C     | 800.00 |   20 |
    When S sells 40 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   15 |
      | C     | 800.00 |    5 |
    And the book shows what each order has left

  @id-met-flag-after-best-goes @MET-7.4iii @stated @priority-pro-rata @both-sides
  Scenario: An order need only better the price that prevails when it arrives
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | X     | 800.10 |   20 |
    When X cancels
    And A buys 20 at 800.00
    And B buys 60 at 800.00
    And S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    And the book shows what each order has left

  @id-met-flag-not-inherited @MET-7.4iii @derived @priority-pro-rata @both-sides
  Scenario: The flag does not pass to the next order
    B did not better the market when it arrived, and A's cancel does not change that.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   20 |
      | C     | 800.00 |   60 |
    When A cancels
    And S sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 800.00 |    2 |
      | C     | 800.00 |    6 |
    And the book shows what each order has left

  @id-met-flag-each-side @MET-7.4iii @stated @priority-pro-rata @both-sides
  Scenario: A bid and an offer hold flags at the same time
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
    And these offers, in order of entry:
      | order | price  | lots |
      | V     | 800.30 |    1 |
      | X     | 800.20 |   20 |
      | Y     | 800.20 |   60 |
    When S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    When T buys 8 at 800.20
    Then the only fill is 8 with X at 800.20
    And the book shows what each order has left

  @id-met-flag-empty-side @MET-7.4iii @interpretation @reading-empty-side @priority-pro-rata
  Scenario: An order into an empty side betters the market
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 800.00 |   10 |
      | B     | 800.00 |   30 |
    When S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    And the book shows what each order has left

Rule: A better price does not cost an order its flag at its own price
  NYSE Liffe Notice 1/2008, paragraph 7.4(iv).

  @id-met-flag-levels @MET-7.4iv @stated @priority-pro-rata @both-sides
  Scenario: A sweep meets each level's own holder in turn
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
      | C     | 800.10 |   20 |
      | D     | 800.10 |   60 |
      | E     | 800.20 |   20 |
      | F     | 800.20 |   60 |
    When S sells 8 at 799.90
    Then the only fill is 8 with E at 800.20
    When T sells 80 at 799.90
    Then the only fills are:
      | order | price  | lots |
      | E     | 800.20 |   12 |
      | F     | 800.20 |   60 |
      | C     | 800.10 |    8 |
    When U sells 80 at 799.90
    Then the only fills are:
      | order | price  | lots |
      | C     | 800.10 |   12 |
      | D     | 800.10 |   60 |
      | A     | 800.00 |    8 |
    And the bids are:
      | order | price  | lots |
      | A     | 800.00 |   12 |
      | B     | 800.00 |   60 |
      | W     | 799.90 |    1 |

  @id-met-flag-returns @MET-7.4iv @stated @priority-pro-rata @both-sides
  Scenario: The flag is still there when the better order is cancelled
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
      | X     | 800.10 |   50 |
    When X cancels
    And S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    And the book shows what each order has left
