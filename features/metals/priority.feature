Feature: Priority pro rata: the flag, the threshold and the cap
  W rests first, at a worse price, so that the next order betters the market.

Rule: The best price trades first, and the orders at one price share by volume
  NYSE Liffe Notice 1/2008, paragraphs 7.2 and 7.4(ii).

  @id-met-price-first @MET-7.2-price @stated @priority-pro-rata @both-sides
  Scenario Outline: One lot at a better price goes before a flagged order
    Given <contract>
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   50 |
      | X     | 800.10 |    1 |
    When S sells 5 at 799.90
    Then the only fills are:
      | order | price  | lots |
      | X     | 800.10 |    1 |
      | A     | 800.00 |    4 |
    And the bids are:
      | order | price  | lots |
      | A     | 800.00 |   46 |
      | W     | 799.90 |    1 |

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | silver-options | silver options |

  @id-met-share @MET-7.2-share @stated @priority-pro-rata @both-sides
  Scenario Outline: Volume decides, and place in the queue does not
    Given <contract>
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |    9 |
      | B     | 800.00 |   54 |
      | C     | 800.00 |   27 |
    When S sells 30 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    3 |
      | B     | 800.00 |   18 |
      | C     | 800.00 |    9 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-all-small @MET-7.4ii @stated @priority-pro-rata @both-sides
  Scenario: With no order of 10 lots, all share alike
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |    4 |
      | B     | 800.00 |    8 |
      | C     | 800.00 |    6 |
    When S sells 9 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    2 |
      | B     | 800.00 |    4 |
      | C     | 800.00 |    3 |
    And the book shows what each order has left

  @id-met-odd-lots @MET-7.2-share @derived @priority-pro-rata @both-sides
  Scenario: All of a sale is divided, even where the shares are not whole
    The shares are 1.25, 3.75 and 5, so one lot is left to place.
    Given silver
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 14.90 |    1 |
      | A     | 15.00 |    5 |
      | B     | 15.00 |   15 |
      | C     | 15.00 |   20 |
    When S sells 10 at 15.00
    Then 10 lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 15.00 |        1 |       2 |
      | B     | 15.00 |        3 |       4 |
      | C     | 15.00 |        5 |       6 |
    And the book shows what each order has left

Rule: The first order to better the market is flagged, if it is 10 lots or more
  NYSE Liffe Notice 1/2008, paragraph 7.2.

  @id-met-threshold-met @MET-7.2-threshold @stated @priority-pro-rata @both-sides
  Scenario Outline: Ten lots earn the flag
    Given <contract>
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   10 |
      | B     | 800.00 |   30 |
    When S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-threshold-missed @MET-7.2-threshold @stated @priority-pro-rata @both-sides
  Scenario Outline: Nine lots do not
    Given <contract>
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |    9 |
      | B     | 800.00 |   27 |
    When S sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    2 |
      | B     | 800.00 |    6 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

Rule: The flagged order fills first, up to 100 lots, and then shares like the others
  NYSE Liffe Notice 1/2008, paragraphs 7.2 and 7.4(i).

  @id-met-cap-not-reached @MET-7.2-cap @stated @priority-pro-rata @both-sides
  Scenario: A sale of 100 goes wholly to the flagged order
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |  200 |
      | B     | 800.00 | 9900 |
    When S sells 100 at 800.00
    Then the only fill is 100 with A at 800.00
    And the book shows what each order has left

  @id-met-cap-reached @MET-7.2-cap @stated @priority-pro-rata @both-sides
  Scenario Outline: Past 100 lots, the flagged order has only its share
    A takes 100. The other 100 divide between its remaining 100 and B's 9,900.
    Given <contract>
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |  200 |
      | B     | 800.00 | 9900 |
    When S sells 200 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |  101 |
      | B     | 800.00 |   99 |
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-cap-after-fill @MET-7.2-cap @derived @priority-pro-rata @both-sides
  Scenario: The flag outlasts a fill that leaves the order 10 lots
    The order still meets the threshold, and has not reached the cap.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   18 |
      | B     | 800.00 |   36 |
    When S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    When T sells 16 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |   10 |
      | B     | 800.00 |    6 |
    And the bids are:
      | order | price  | lots |
      | B     | 800.00 |   30 |
      | W     | 799.90 |    1 |

  @id-met-cap-in-parts @MET-7.2-cap @MET-7.4i @interpretation @reading-small-holder @priority-pro-rata @both-sides
  Scenario: The flag outlasts a fill that leaves the order under 10 lots
    We take the threshold as a test for earning the flag. Paragraph 7.4(i) can also be read as a test at
    each match, which would give A 1 lot of the second sale and B 9.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   12 |
      | B     | 800.00 |   36 |
    When S sells 8 at 800.00
    Then the only fill is 8 with A at 800.00
    When T sells 10 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |    4 |
      | B     | 800.00 |    6 |
    And the bids are:
      | order | price  | lots |
      | B     | 800.00 |   30 |
      | W     | 799.90 |    1 |

  @id-met-holder-shares @MET-7.2-rest @stated @priority-pro-rata @both-sides
  Scenario: The flagged order's remainder shares in the rest
    A takes 100. The other 100 divide between its remaining 200, B's 100 and C's 100.
    Given silver
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 14.90 |    1 |
      | A     | 15.00 |  300 |
      | B     | 15.00 |  100 |
      | C     | 15.00 |  100 |
    When S sells 200 at 15.00
    Then the only fills are:
      | order | price | lots |
      | A     | 15.00 |  150 |
      | B     | 15.00 |   25 |
      | C     | 15.00 |   25 |
    And the book shows what each order has left

  @id-met-three-steps @MET-7.4i @stated @priority-pro-rata @both-sides
  Scenario: Price, then the flag, then pro rata, in one sale
    X takes 5, A takes 100, and the last 20 divide between A's remaining 50 and B's 50.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |  150 |
      | B     | 800.00 |   50 |
      | X     | 800.10 |    5 |
    When S sells 125 at 799.90
    Then the only fills are:
      | order | price  | lots |
      | X     | 800.10 |    5 |
      | A     | 800.00 |  110 |
      | B     | 800.00 |   10 |
    And the book shows what each order has left
