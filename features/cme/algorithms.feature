Feature: Each algorithm has its own steps
  An engine may claim one algorithm alone, so each is tested on small books in which its steps and their figures all matter.

  @id-cme-a-minimum @CME-pro-rata @CME-fifo @derived @cme-a @both-sides
  Scenario: Under A, a share of 2 stands, and shares of 1 pass on to FIFO
    TOP gives A 3. Pro rata gives D 2. FIFO gives B 3.

    Given a future under algorithm A
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.00 |    5 |
      | C     | 100.00 |    4 |
      | D     | 100.00 |   10 |
    When T buys 8 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    3 |
      | B     | 100.00 |    3 |
      | D     | 100.00 |    2 |

  @id-cme-k-every-step @CME-top @CME-lmm @CME-pro-rata @CME-leveling @CME-fifo @derived @cme-k @both-sides
  Scenario: Under K, each of the six steps hands out something
    TOP gives A 24. The LMM step gives D 2. The split gives B 4. Pro rata gives B 2, C 2. Leveling gives D 1. FIFO gives B 1.

    Given a future under algorithm K split 40/60
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |   24 |                   |
      | B     | 100.00 |   25 |                   |
      | C     | 100.00 |   25 |                   |
      | D     | 100.00 |   10 | as a market maker |
    When T buys 36 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   24 |
      | B     | 100.00 |    7 |
      | C     | 100.00 |    2 |
      | D     | 100.00 |    3 |

  @id-cme-k-least @CME-lmm @derived @cme-k @both-sides
  Scenario: Under K, a lead market maker gets the one lot that TOP leaves
    TOP gives A 1. The LMM step gives C 1.

    Given a future under algorithm K split 40/60
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |    1 |                   |
      | B     | 100.00 |    2 |                   |
      | C     | 100.00 |    5 | as a market maker |
    When T buys 2 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | C     | 100.00 |    1 |

  @id-cme-corn-least @CME-top @CME-pro-rata @CME-fifo @derived @cme-corn @both-sides
  Scenario: In corn, an order of one lot is TOP, and a share of one lot stands
    TOP gives A 1. The split gives B 6. Pro rata gives C 1, D 4. Leveling gives B 1. FIFO gives B 1.

    Given the corn future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |   10 |
      | C     | 100.00 |    5 |
      | D     | 100.00 |   20 |
    When T buys 14 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |    8 |
      | C     | 100.00 |    1 |
      | D     | 100.00 |    4 |

  @id-cme-corn-split @CME-split @CME-leveling @derived @cme-corn @both-sides
  Scenario: In corn, the split takes two of three lots, and leveling has the last
    TOP gives A 5. The split gives B 2, as 40% of 3 is rounded up. Pro rata gives nothing. Leveling gives C 1.

    Given the corn future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.00 |   10 |
      | C     | 100.00 |   20 |
      | D     | 100.00 |   10 |
    When T buys 8 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.00 |    2 |
      | C     | 100.00 |    1 |

  @id-cme-o-least @CME-pro-rata @CME-fifo @derived @cme-o @both-sides
  Scenario: Under O, a share of one lot stands, and FIFO has the last
    TOP gives A 4. Pro rata gives C 1. FIFO gives B 1.

    Given a future under algorithm O
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    4 |
      | B     | 100.00 |    3 |
      | C     | 100.00 |    5 |
    When T buys 6 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    4 |
      | B     | 100.00 |    1 |
      | C     | 100.00 |    1 |

  @id-cme-q-top-min @CME-top @CME-pro-rata @CME-fifo @derived @cme-q @both-sides
  Scenario: Under Q, 25 lots earn TOP where 2 did not
    TOP gives B 25. The LMM step gives C 1. Pro rata gives C 1. FIFO gives A 1.

    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |    2 |                   |
      | B     | 100.00 |   25 |                   |
      | C     | 100.00 |   10 | as a market maker |
    When T buys 28 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |   25 |
      | C     | 100.00 |    2 |

  @id-cme-q-maker @CME-lmm @derived @cme-q @both-sides
  Scenario: Under Q, a lead market maker has its 20% before pro rata
    TOP gives A 30. The LMM step gives M 4. Pro rata gives B 6, M 9. FIFO gives B 1.

    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |   30 |                   |
      | B     | 100.00 |   20 |                   |
      | M     | 100.00 |   30 | as a market maker |
    When T buys 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | B     | 100.00 |    7 |
      | M     | 100.00 |   13 |

  @id-cme-q-least @CME-lmm @derived @cme-q @both-sides
  Scenario: Under Q, a lead market maker gets one lot at least
    The LMM step gives B 1.

    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |    2 |                   |
      | B     | 100.00 |    1 | as a market maker |
    When T buys 1 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 100.00 |    1 |

  @id-cme-s-least @CME-lmm @CME-fifo @derived @cme-s @both-sides
  Scenario: Under S, a lead market maker gets one lot at least, and the rest goes by time
    TOP gives A 1. The LMM step gives C 1. FIFO gives B 2.

    Given a future under algorithm S
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |    1 |                   |
      | B     | 100.00 |    5 |                   |
      | C     | 100.00 |    2 | as a market maker |
    When T buys 4 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |    2 |
      | C     | 100.00 |    1 |

  @id-cme-q-top-max @CME-top @derived @cme-q @both-sides
  Scenario: Under Q, TOP stops at 250 lots, and the next goes to the lead market maker
    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |  260 |                   |
      | M     | 100.00 |    5 | as a market maker |
    When T buys 251 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |  250 |
      | M     | 100.00 |    1 |

  @id-cme-t-by-time @CME-fifo @derived @cme-t @both-sides
  Scenario: Under T, with no lead market maker, all goes by time
    Given a future under algorithm T
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |   50 |
    When T buys 12 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |    2 |

  @id-cme-v-by-time @CME-fifo @derived @cme-v @both-sides
  Scenario: Under V, with no order of the aggressor's group, all goes by time
    Given a future under algorithm V
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |   50 |
    When T buys 12 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |    2 |
