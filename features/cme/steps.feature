Feature: The steps of the algorithms
  CME's examples each show one step. The fills here are those of the whole algorithm, so an order has a row for each
  step that gives it something. Where an example has no TOP order, one comes first and is cancelled.

Rule: FIFO

  @id-cme-fifo-example @CME-fifo @example @cme-f @both-sides
  Scenario: The earliest orders fill, and the third in part
    Given a future under algorithm F
    And these bids, in order of entry:
      | order | price  | lots |
      | B1    | 100.00 |    5 |
      | B2    | 100.00 |    9 |
      | B3    | 100.00 |   57 |
      | B4    | 100.00 |    4 |
      | B5    | 100.00 |   28 |
      | B6    | 100.00 |  300 |
    When S sells 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B1    | 100.00 |    5 |
      | B2    | 100.00 |    9 |
      | B3    | 100.00 |   36 |
    And the bids are:
      | order | price  | lots |
      | B3    | 100.00 |   21 |
      | B4    | 100.00 |    4 |
      | B5    | 100.00 |   28 |
      | B6    | 100.00 |  300 |

  @id-cme-display-example @CME-display @CME-fifo @example @cme-f @iceberg @both-sides
  Scenario: An iceberg's next slice goes to the back
    CME's text says that the third order keeps 21 lots, and its table 22. The fills, on which they agree, leave 22.

    Given a future under algorithm F
    And these bids, in order of entry:
      | order | price  | lots | terms      |
      | B1    | 100.00 |    5 |            |
      | B2    | 100.00 |  100 | showing 10 |
      | B3    | 100.00 |   57 |            |
      | B4    | 100.00 |    4 |            |
      | B5    | 100.00 |   28 |            |
      | B6    | 100.00 |  300 |            |
    When S sells 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B1    | 100.00 |    5 |
      | B2    | 100.00 |   10 |
      | B3    | 100.00 |   35 |
    And the bids are:
      | order | price  | lots | hidden |
      | B3    | 100.00 |   22 |      0 |
      | B4    | 100.00 |    4 |      0 |
      | B5    | 100.00 |   28 |      0 |
      | B6    | 100.00 |  300 |      0 |
      | B2    | 100.00 |   10 |     80 |

Rule: Pro rata

  @id-cme-pro-rata-example @CME-pro-rata @CME-fifo @example @cme-c @both-sides
  Scenario: Shares below the minimum of 2 become nothing
    The shares are 0.62, 1.11, 7.07, 0.49, 3.47 and 37.22. Three lots pass on, to FIFO and so to the first order.

    Given a future under algorithm C
    And these bids, in order of entry:
      | order | price  | lots |
      | B1    | 100.00 |    5 |
      | B2    | 100.00 |    9 |
      | B3    | 100.00 |   57 |
      | B4    | 100.00 |    4 |
      | B5    | 100.00 |   28 |
      | B6    | 100.00 |  300 |
    When S sells 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B3    | 100.00 |    7 |
      | B5    | 100.00 |    3 |
      | B6    | 100.00 |   37 |
      | B1    | 100.00 |    3 |
    And the book shows what each order has left

  @id-cme-pro-rata-equal @CME-pro-rata @CME-fifo @example @cme-c @both-sides
  Scenario Outline: Six equal orders share six lots, but five pass on to FIFO
    This is from CME's slides of 2019.

    Given a future under algorithm C whose least share is 1
    And 6 offers of 10 lots each at 100.00
    When T buys <lots> at 100.00
    Then the only fills are:
      | order | price  | lots    |
      | N1    | 100.00 | <first> |
      | N2    | 100.00 | <other> |
      | N3    | 100.00 | <other> |
      | N4    | 100.00 | <other> |
      | N5    | 100.00 | <other> |
      | N6    | 100.00 | <other> |

    Examples:
      | case | lots | first | other |
      | six  |    6 |     1 |     1 |
      | five |    5 |     5 |     0 |

  @id-cme-pro-rata-shown @CME-pro-rata @stated @cme-c @iceberg @both-sides
  Scenario: Only what shows counts, and a share of exactly the minimum stands
    Given a future under algorithm C
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   40 |            |
      | B     | 100.00 |   80 | showing 10 |
    When T buys 10 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    8 |
      | B     | 100.00 |    2 |

Rule: Leveling

  @id-cme-leveling-example @CME-leveling @CME-pro-rata @example @cme-k @both-sides
  Scenario: The three lots that pro rata left go to the three orders that it passed over
    CME prints 236 for what the last order keeps, where its own fills leave 263.

    Given a future under algorithm K split 0/100
    And these bids, in order of entry:
      | order | price  | lots |
      | Top   | 100.00 |    1 |
      | B1    | 100.00 |    5 |
      | B2    | 100.00 |    9 |
      | B3    | 100.00 |   57 |
      | B4    | 100.00 |    4 |
      | B5    | 100.00 |   28 |
      | B6    | 100.00 |  300 |
    When Top cancels
    And S sells 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B3    | 100.00 |    7 |
      | B5    | 100.00 |    3 |
      | B6    | 100.00 |   37 |
      | B2    | 100.00 |    1 |
      | B1    | 100.00 |    1 |
      | B4    | 100.00 |    1 |
    And the bids are:
      | order | price  | lots |
      | B1    | 100.00 |    4 |
      | B2    | 100.00 |    8 |
      | B3    | 100.00 |   50 |
      | B4    | 100.00 |    3 |
      | B5    | 100.00 |   25 |
      | B6    | 100.00 |  263 |

  @id-cme-leveling-short @CME-leveling @derived @cme-k @both-sides
  Scenario Outline: With too few lots the largest get them, and of equals the earliest
    Pro rata gives 29 x 57, 28 and 300 / 403 = 4, 2 and 21, and so leaves two lots.

    Given a future under algorithm K split 0/100
    And these bids, in order of entry:
      | order | price  | lots     |
      | Top   | 100.00 |        1 |
      | B1    | 100.00 | <first>  |
      | B2    | 100.00 | <second> |
      | B3    | 100.00 |       57 |
      | B4    | 100.00 | <fourth> |
      | B5    | 100.00 |       28 |
      | B6    | 100.00 |      300 |
    When Top cancels
    And S sells 29 at 100.00
    Then the only fills are:
      | order     | price  | lots |
      | B3        | 100.00 |    4 |
      | B5        | 100.00 |    2 |
      | B6        | 100.00 |   21 |
      | <one>     | 100.00 |    1 |
      | <another> | 100.00 |    1 |

    Examples:
      | case    | first | second | fourth | one | another |
      | largest |     4 |      9 |      5 | B2  | B4      |
      | equal   |     6 |      6 |      6 | B1  | B2      |

Rule: Lead market makers

  @id-cme-lmm-example @CME-lmm @example @cme-k @both-sides
  Scenario: Of 50 lots, 5% is 2 and 6% is 3
    Pro rata then shares 45 lots as 6, 3 and 33, and leveling the last three.

    Given a future under algorithm K split 0/100
    And these bids, in order of entry:
      | order | price  | lots | terms                               |
      | Top   | 100.00 |    1 |                                     |
      | B1    | 100.00 |    5 |                                     |
      | B2    | 100.00 |    9 | as a market maker, for trader Lead5 |
      | B3    | 100.00 |   57 | as a market maker, for trader Lead6 |
      | B4    | 100.00 |    4 |                                     |
      | B5    | 100.00 |   28 |                                     |
      | B6    | 100.00 |  300 |                                     |
    When Top cancels
    And S sells 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B2    | 100.00 |    2 |
      | B3    | 100.00 |    3 |
      | B3    | 100.00 |    6 |
      | B5    | 100.00 |    3 |
      | B6    | 100.00 |   33 |
      | B2    | 100.00 |    1 |
      | B1    | 100.00 |    1 |
      | B4    | 100.00 |    1 |

  @id-cme-lmm-one-lot @CME-lmm @example @cme-t @both-sides
  Scenario: One lot goes to the earlier lead market maker
    Given a future under algorithm T
    And these bids, in order of entry:
      | order | price  | lots | terms                               |
      | B1    | 100.00 |    5 |                                     |
      | B2    | 100.00 |    9 | as a market maker, for trader Lead5 |
      | B3    | 100.00 |   57 | as a market maker, for trader Lead6 |
      | B4    | 100.00 |    4 |                                     |
      | B5    | 100.00 |   28 |                                     |
      | B6    | 100.00 |  300 |                                     |
    When S sells 1 at 100.00
    Then the only fill is 1 with B2 at 100.00

  @id-cme-lmm-then-fifo @CME-lmm @CME-steps @derived @cme-t @both-sides
  Scenario: Under T, 20% of 14 lots is 2, and the rest goes by time
    Given a future under algorithm T
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |   50 |                   |
      | M     | 100.00 |   50 | as a market maker |
    When T buys 14 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | M     | 100.00 |    2 |
      | A     | 100.00 |   12 |

Rule: The split

  @id-cme-split-example @CME-split @example @cme-k @both-sides
  Scenario Outline: FIFO's part is rounded up, and pro rata has the rest
    The first order takes FIFO's part. The second is so large that it takes all of pro rata's but the lot lost in
    rounding, which leveling gives to the first. A single lot goes to the larger order by leveling.

    Given a future under algorithm K split <split>
    And these bids, in order of entry:
      | order | price  | lots  |
      | Top   | 100.00 |     1 |
      | A     | 100.00 |   100 |
      | B     | 100.00 | 10000 |
    When Top cancels
    And S sells <lots> at 100.00
    Then the only fills are:
      | order | price  | lots   |
      | A     | 100.00 | <FIFO> |
      | B     | 100.00 | <to B> |
      | A     | 100.00 | <to A> |

    Examples:
      | case         | split | lots | FIFO | pro rata | to B | to A |
      | all-by-time  | 100/0 |   49 |   49 |        0 |    0 |    0 |
      | a-fifth      | 20/80 |   49 |   10 |       39 |   38 |    1 |
      | two-fifths   | 40/60 |   49 |   20 |       29 |   28 |    1 |
      | none-by-time | 0/100 |   49 |    0 |       49 |   48 |    1 |
      | one-lot      | 40/60 |    1 |    1 |        0 |    0 |    0 |
      | two-lots     | 40/60 |    2 |    1 |        1 |    1 |    0 |
      | three-lots   | 40/60 |    3 |    2 |        1 |    1 |    0 |

Rule: Institutional priority

  @id-cme-group-example @CME-group @example @cme-v @both-sides
  Scenario: The aggressor's group fills first, and then the others by time
    Given a future under algorithm V
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | AAA   | 100.00 |   10 | in group AA |
      | BB1   | 100.00 |    5 | in group BB |
      | CCC   | 100.00 |    5 |             |
      | BB2   | 100.00 |    8 | in group BB |
      | DDD   | 100.00 |   10 |             |
    When BB3 buys 20 at 100.00, in group BB
    Then the only fills are:
      | order | price  | lots |
      | BB1   | 100.00 |    5 |
      | BB2   | 100.00 |    8 |
      | AAA   | 100.00 |    7 |

  @id-cme-group-price-first @CME-group @CME-steps @derived @cme-v @both-sides
  Scenario: Price comes before the group, and orders with no group are not one
    Given a future under algorithm V
    And these offers, in order of entry:
      | order | price  | lots | terms       |
      | A     | 100.00 |   10 | in group AA |
      | B     | 100.00 |   10 |             |
      | C     | 100.25 |   10 | in group CC |
    When T buys 4 at 100.25, in group CC
    Then the only fill is 4 with A at 100.00
    When U buys 4 at 100.25
    Then the only fill is 4 with A at 100.00

Rule: Whole algorithms

  @id-cme-a-example @CME-steps @CME-top @CME-pro-rata @example @cme-a @both-sides
  Scenario: Under A, TOP takes 100, pro rata 189 and FIFO the last 2
    Given a future under algorithm A
    And these bids, in order of entry:
      | order | price  | lots |
      | B1    | 100.00 |  100 |
      | B2    | 100.00 |  200 |
      | B3    | 100.00 |  300 |
      | B4    | 100.00 |  400 |
    When S sells 291 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | B1    | 100.00 |  100 |
      | B2    | 100.00 |   42 |
      | B3    | 100.00 |   63 |
      | B4    | 100.00 |   84 |
      | B2    | 100.00 |    2 |
    And the bids are:
      | order | price  | lots |
      | B2    | 100.00 |  156 |
      | B3    | 100.00 |  237 |
      | B4    | 100.00 |  316 |

  @id-cme-a-sources @CME-steps @CME-pro-rata @example @cme-a @both-sides
  Scenario: The same steps share 501 lots among an outright book and four implied sources
    Each source stands here as one order, so this tests the arithmetic and no implied market.

    Given a future under algorithm A
    And these bids, in order of entry:
      | order    | price  | lots |
      | Top      | 100.00 |  100 |
      | Outright | 100.00 |  900 |
      | Source2  | 100.00 |  200 |
      | Source3  | 100.00 |  300 |
      | Source4  | 100.00 |  400 |
      | Source5  | 100.00 |  100 |
    When S sells 501 at 100.00
    Then the only fills are:
      | order    | price  | lots |
      | Top      | 100.00 |  100 |
      | Outright | 100.00 |  189 |
      | Source2  | 100.00 |   42 |
      | Source3  | 100.00 |   63 |
      | Source4  | 100.00 |   84 |
      | Source5  | 100.00 |   21 |
      | Outright | 100.00 |    2 |

  @id-cme-open-corn @CME-pro-rata @interpretation @reading-pro-rata-sizes @cme-corn
  Scenario: In corn, an order that the split has filled does not count in pro rata's total
    TOP takes 30, and 40% of the other 100 goes by time. Pro rata gives 60 x 100 / 301 = 19 and 60 x 200 / 301 = 39.

    Given the corn future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 450.25 |   30 |
      | B     | 450.25 |   40 |
      | C     | 450.25 |  100 |
      | D     | 450.25 |  200 |
      | E     | 450.25 |    1 |
    When T buys 130 at 450.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 450.25 |   30 |
      | B     | 450.25 |   40 |
      | C     | 450.25 |   19 |
      | D     | 450.25 |   39 |
      | E     | 450.25 |    1 |
      | C     | 450.25 |    1 |

  @id-cme-open-q @CME-pro-rata @interpretation @reading-pro-rata-sizes @cme-q
  Scenario: Under Q, nor does a lead market maker that has been filled
    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |   30 |                   |
      | B     | 100.00 |  100 |                   |
      | M     | 100.00 |   10 | as a market maker |
      | C     | 100.00 |  300 |                   |
    When T buys 80 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | M     | 100.00 |   10 |
      | B     | 100.00 |   10 |
      | C     | 100.00 |   30 |

  @id-cme-s @CME-steps @CME-lmm @CME-top @derived @cme-s @both-sides
  Scenario: Under S, the lead market maker has 20% of the 14 lots that TOP left
    Given a future under algorithm S
    And these offers, in order of entry:
      | order | price  | lots | terms             |
      | A     | 100.00 |   10 |                   |
      | B     | 100.00 |   50 |                   |
      | M     | 100.00 |   50 | as a market maker |
    When T buys 24 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | M     | 100.00 |    2 |
      | B     | 100.00 |   12 |

  @id-cme-open-capped-top @CME-top @interpretation @reading-capped-top @reading-pro-rata-sizes @cme-q
  Scenario: An order that reaches TOP Max still shares in pro rata
    This example is a third party's, and not CME's.

    Given a future under algorithm Q
    And these offers, in order of entry:
      | order | price  | lots | terms                                |
      | A     | 100.00 |  300 |                                      |
      | B     | 100.00 |   15 |                                      |
      | M     | 100.00 |  160 | as a market maker, for trader Lead40 |
    When T buys 400 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |  278 |
      | B     | 100.00 |    8 |
      | M     | 100.00 |  114 |

  @id-cme-open-sizes @CME-pro-rata @interpretation @reading-pro-rata-sizes @cme-k
  Scenario: Pro rata goes by what the lead market makers have left
    This example is a third party's, and not CME's.

    Given a future under algorithm K split 0/100
    And these offers, in order of entry:
      | order | price  | lots | terms                                |
      | A     | 100.00 |    1 |                                      |
      | M     | 100.00 |   59 | as a market maker                    |
      | N     | 100.00 |   40 | as a market maker, for trader Lead10 |
    When T buys 50 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | M     | 100.00 |   30 |
      | N     | 100.00 |   19 |

Rule: The FIFO exception

  @id-cme-exception-each-price @CME-fifo-exception @stated @cme-c @iceberg @both-sides
  Scenario: One price fills whole, and the next goes by the algorithm
    Given a future under algorithm C
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   30 | showing 10 |
      | B     | 100.00 |   10 |            |
      | C     | 100.25 |   10 |            |
      | D     | 100.25 |   30 |            |
    When T buys 60 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | B     | 100.00 |   10 |
      | C     | 100.25 |    5 |
      | D     | 100.25 |   15 |

  @id-cme-exception-short @CME-fifo-exception @stated @cme-c @iceberg @both-sides
  Scenario: One lot short of what shows, the algorithm holds
    Given a future under algorithm C
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   30 | showing 10 |
      | B     | 100.00 |   10 |            |
    When T buys 19 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | B     | 100.00 |    9 |

  @id-cme-open-exception @CME-fifo-exception @interpretation @reading-whole-level-from @cme-c @iceberg
  Scenario: An aggressor as large as what shows takes the first iceberg whole
    Given a future under algorithm C
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   30 | showing 10 |
      | B     | 100.00 |   10 |            |
    When T buys 20 at 100.00
    Then the only fill is 20 with A at 100.00

  @id-cme-open-exception-fifo @CME-fifo-exception @interpretation @reading-whole-level-by-time @cme-f @iceberg
  Scenario: Under F, hidden lots do not go ahead of a later order
    Given a future under algorithm F
    And these offers, in order of entry:
      | order | price  | lots | terms      |
      | A     | 100.00 |   30 | showing 10 |
      | B     | 100.00 |   10 |            |
    When T buys 25 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   15 |
      | B     | 100.00 |   10 |
