Feature: An iceberg in the queue

Rule: The visible part, and it alone, takes part in the usual allocation
  NYSE Liffe US reserved quantity notice, paragraph 3.1.

  @id-rq-visible-first @RQ-3.1-algorithm @stated @iceberg @each-algorithm @both-sides
  Scenario: All that shows at a price trades before anything hidden
    Given any contract
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | B     | 98.00 |    5 |            |
      | A     | 98.00 |  100 | showing 10 |
      | C     | 98.00 |    5 |            |
    When S sells 20 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |    5 |
      | A     | 98.00 |   10 |
      | C     | 98.00 |    5 |
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     80 |

  @id-rq-pro-rata @RQ-3.1-algorithm @stated @iceberg @both-sides
  Scenario Outline: Under pro rata, hidden volume has no weight
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | B     | 98.00 |    6 |            |
      | A     | 98.00 |  120 | showing 12 |
    When S sells 9 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |    3 |
      | A     | 98.00 |    6 |
    And the bids are:
      | order | price | lots | hidden |
      | B     | 98.00 |    3 |      0 |
      | A     | 98.00 |    6 |    108 |

    @pro-rata
    Examples: Plain
      | case  | contract          |
      | plain | a pro rata future |

    @priority-pro-rata
    Examples: Metals
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-rq-time-pro-rata @RQ-3.1-algorithm @interpretation @reading-london-icebergs @iceberg @time-pro-rata
  Scenario: Under time pro rata too
    Given Short Sterling
    And these bids, in order of entry:
      | order | price | lots | terms       |
      | A     | 98.00 | 2000 | showing 100 |
      | B     | 98.00 |  100 |             |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   70 |   1900 |
      | B     | 98.00 |   98 |      0 |

  @id-rq-flagged @RQ-3.1-algorithm @RQ-3.2-time @MET-7.2-cap @derived @iceberg @priority-pro-rata @both-sides
  Scenario: A flagged iceberg takes its visible part first, and its refill joins the back
    Its visible part meets the threshold, so it is flagged like any order of 20 lots.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots | terms      |
      | W     | 799.90 |    1 |            |
      | A     | 800.00 |  200 | showing 20 |
      | B     | 800.00 |   60 |            |
    When S sells 20 at 800.00
    Then the only fill is 20 with A at 800.00
    And the bids are:
      | order | price  | lots | hidden |
      | B     | 800.00 |   60 |      0 |
      | A     | 800.00 |   20 |    160 |
      | W     | 799.90 |    1 |      0 |

Rule: A visible part's place dates from when it became visible
  NYSE Liffe US reserved quantity notice, paragraphs 3.1 and 3.2.

  @id-rq-time-first-part @RQ-3.1-time @stated @iceberg @price-time @both-sides
  Scenario: The first visible part is ahead of later orders, through a part fill
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
      | B     | 98.00 |   10 |            |
    When S sells 4 at 98.00
    Then the only fill is 4 with A at 98.00
    When T sells 5 at 98.00
    Then the only fill is 5 with A at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    1 |     20 |
      | B     | 98.00 |   10 |      0 |

  @id-rq-time-refill @RQ-3.2-time @RQ-3.1-time @stated @iceberg @price-time @both-sides
  Scenario: A refill is behind the orders already there, and ahead of later ones
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   30 | showing 10 |
      | B     | 98.00 |   10 |            |
    When S sells 10 at 98.00
    Then the only fill is 10 with A at 98.00
    When C buys 10 at 98.00
    And T sells 15 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   10 |
      | A     | 98.00 |    5 |
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    5 |     10 |
      | C     | 98.00 |   10 |      0 |

  @id-rq-time-in-one-sale @RQ-3.2-time @stated @iceberg @price-time @both-sides
  Scenario: Within one sale, two icebergs take turns
    Given a price-time future
    And these bids, in order of entry:
      | order | price | lots | terms      |
      | A     | 98.00 |   50 | showing 10 |
      | B     | 98.00 |   50 | showing 5  |
      | C     | 98.00 |    5 |            |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   20 |
      | B     | 98.00 |    7 |
      | C     | 98.00 |    5 |
    And the bids are:
      | order | price | lots | hidden |
      | B     | 98.00 |    3 |     40 |
      | A     | 98.00 |   10 |     20 |
