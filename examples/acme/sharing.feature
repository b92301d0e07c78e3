Feature: Sharing at one price

Rule: The top order fills first

  @id-acme-top @ACME-1 @both-sides
  Scenario: An order of just the minimum is the top order
    A takes 0.005. Of the other 0.010, time gives B 0.004, and the 0.006 left is shared between 0.040 and 0.080.

    Given the BTC future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.005 |
      | B     | 60000 | 0.044 |
      | C     | 60000 | 0.080 |
    When S sells 0.015 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.005 |
      | B     | 60000 | 0.006 |
      | C     | 60000 | 0.004 |
    And the book shows what each order has left

  @id-acme-top-too-small @ACME-1 @both-sides
  Scenario: A smaller order is not
    Time gives A 0.002. The other 0.003 is shared between 0.002 and 0.096: B gets 0.002, and A the odd lot.

    Given the BTC future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.004 |
      | B     | 60000 | 0.096 |
    When S sells 0.005 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.003 |
      | B     | 60000 | 0.002 |
    And the book shows what each order has left

  @id-acme-top-remainder @ACME-1 @both-sides
  Scenario: It is what comes to rest that counts
    A rests with 0.004, so the figures are those of the scenario above.

    Given the BTC future
    When X sells 0.006 at 60000
    And A buys 0.010 at 60000
    Then the only fill is 0.006 with X at 60000
    When B buys 0.096 at 60000
    And S sells 0.005 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.003 |
      | B     | 60000 | 0.002 |

  @id-acme-top-cap @ACME-1 @ACME-2 @both-sides
  Scenario: Beyond its cap, the top order shares with the others
    A takes 0.020 as the top order and 0.020 by time. The other 0.030 is shared between 0.060 and 0.120.

    Given the BTC future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.100 |
      | B     | 60000 | 0.120 |
    When S sells 0.070 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.050 |
      | B     | 60000 | 0.020 |
    And the book shows what each order has left

Rule: Then time, then size, then the odd lots

  @id-acme-time-rounds-up @ACME-2 @both-sides
  Scenario: The part that goes by time is rounded up
    40% of 0.011 is 0.0044, so time gives A 0.004 and B 0.001. Of the other 0.006, C gets 0.005 and B the
    odd lot.

    Given the BTC future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.004 |
      | B     | 60000 | 0.010 |
      | C     | 60000 | 0.090 |
    When S sells 0.011 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.004 |
      | B     | 60000 | 0.002 |
      | C     | 60000 | 0.005 |
    And the book shows what each order has left

  @id-acme-leveling @ACME-3 @ACME-4 @both-sides
  Scenario: Orders whose shares are too small get the odd lots, the largest first
    Time gives A 0.004. Of the other 0.006, E gets 0.004, and each other share is below 0.002. The two odd lots go
    to D and C.

    Given the BTC future
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.004 |
      | B     | 60000 | 0.005 |
      | C     | 60000 | 0.008 |
      | D     | 60000 | 0.018 |
      | E     | 60000 | 0.069 |
    When S sells 0.010 at 60000
    Then the only fills are:
      | order | price | lots  |
      | A     | 60000 | 0.004 |
      | C     | 60000 | 0.001 |
      | D     | 60000 | 0.001 |
      | E     | 60000 | 0.004 |
    And the book shows what each order has left
