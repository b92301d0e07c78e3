Feature: The launch of NYSE Liffe, and what was carried over to it
  The contracts moved from another exchange on the weekend of 6 September 2008. The platform, the hours
  and the algorithm stayed the same, so orders dated Friday 5 September stand for that exchange's.

Rule: Six contracts trade from Sunday evening 7 September 2008, for trade date 8 September
  NYSE Liffe Notice 1/2008, paragraph 1.1.

  @id-met-launch-calendar @MET-1.1 @stated @session-calendar
  Scenario Outline: The first session
    Given the time is 12.00pm on Saturday 6 September 2008
    Then until 6.00pm on Monday 8 September 2008, the only trading hours of <contract> are:
      | trade date              | open                       | close                      |
      | Monday 8 September 2008 | <open> on 7 September 2008 | 5.00pm on 8 September 2008 |

    Examples:
      | case           | contract       | open   |
      | gold           | gold           | 7.16pm |
      | mini-gold      | mini gold      | 7.16pm |
      | silver         | silver         | 7.16pm |
      | mini-silver    | mini silver    | 7.16pm |
      | gold-options   | gold options   | 7.18pm |
      | silver-options | silver options | 7.18pm |

  @id-met-launch-trading @MET-1.1 @stated @sessions @priority-pro-rata @constant
  Scenario Outline: The first trade
    Given <contract>
    And the time is 6.00pm on Sunday 7 September 2008
    When E buys 9 at 20.00
    Then E is refused
    When the clock reaches <open>
    And A buys 9 at 20.00
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case           | contract       | open   |
      | gold           | gold           | 7.16pm |
      | mini-gold      | mini gold      | 7.16pm |
      | silver         | silver         | 7.16pm |
      | mini-silver    | mini silver    | 7.16pm |
      | gold-options   | gold options   | 7.18pm |
      | silver-options | silver options | 7.18pm |

Rule: Confirmed trader mnemonics and user IDs go on working
  NYSE Liffe Notice 1/2008, paragraph 2.2.

  @id-met-migration-access @MET-2.2 @stated @migration @priority-pro-rata
  Scenario Outline: Each confirmed trader can trade at the launch, with no change
    Given <contract> on Friday 5 September 2008
    And these are confirmed for the migration:
      | trader | user ID     |
      | AAA    | ALICE000001 |
      | BBB    | BRUNO000002 |
      | CCC    | CARLA000003 |
    When the clock reaches 7.18pm on Sunday 7 September 2008
    And A buys 9 at 20.00, for trader AAA, with user ID "ALICE000001"
    And S sells 4 at 20.00, for trader BBB, with user ID "BRUNO000002"
    Then the only fill is 4 with A at 20.00
    When T sells 2 at 20.00, for trader CCC, with user ID "CARLA000003"
    Then the only fill is 2 with A at 20.00
    And the only bid is A for 3 at 20.00

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

Rule: Their good-till-cancelled orders stay in the book, with their priority
  NYSE Liffe Notice 1/2008, paragraph 2.3.

  @id-met-migration-orders @MET-2.3 @stated @migration @priority-pro-rata @gtc @both-sides
  Scenario Outline: The orders keep their places, and the priority order keeps its flag
    A bettered the market with 30 lots, so it fills first. Without its flag it would get 10 of the 40.
    Given <contract> on Friday 5 September 2008
    And these are confirmed for the migration:
      | trader | user ID     |
      | AAA    | ALICE000001 |
      | BBB    | BRUNO000002 |
      | CCC    | CARLA000003 |
    And these bids, in order of entry:
      | order | price | lots | terms                                                           |
      | W     | 19.00 |    5 | good till cancelled, for trader BBB, with user ID "BRUNO000002" |
      | A     | 20.00 |   30 | good till cancelled, for trader AAA, with user ID "ALICE000001" |
      | B     | 20.00 |   90 | good till cancelled, for trader BBB, with user ID "BRUNO000002" |
    When the clock reaches 7.18pm on Sunday 7 September 2008
    Then the bids are:
      | order | price | lots |
      | A     | 20.00 |   30 |
      | B     | 20.00 |   90 |
      | W     | 19.00 |    5 |
    When S sells 40 at 20.00, for trader CCC, with user ID "CARLA000003"
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |   30 |
      | B     | 20.00 |   10 |
    And the bids are:
      | order | price | lots |
      | B     | 20.00 |   80 |
      | W     | 19.00 |    5 |

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-migration-no-new-flag @MET-2.3 @stated @migration @priority-pro-rata @gtc @both-sides
  Scenario: A part-filled order keeps only what it had left, and an order without the flag gains none
    A was too small for the flag and B only joined it.
    Given gold on Friday 5 September 2008
    And these are confirmed for the migration:
      | trader | user ID     |
      | AAA    | ALICE000001 |
      | BBB    | BRUNO000002 |
      | CCC    | CARLA000003 |
    And these bids, in order of entry:
      | order | price | lots | terms                                                           |
      | W     | 19.00 |    5 | good till cancelled, for trader BBB, with user ID "BRUNO000002" |
      | A     | 20.00 |    8 | good till cancelled, for trader AAA, with user ID "ALICE000001" |
      | B     | 20.00 |   40 | good till cancelled, for trader BBB, with user ID "BRUNO000002" |
    When S sells 12 at 20.00, for trader CCC, with user ID "CARLA000003"
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |    2 |
      | B     | 20.00 |   10 |
    When the clock reaches 7.16pm on Sunday 7 September 2008
    And T sells 18 at 20.00, for trader CCC, with user ID "CARLA000003"
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |    3 |
      | B     | 20.00 |   15 |
    When B cancels
    Then the bids are:
      | order | price | lots |
      | A     | 20.00 |    3 |
      | W     | 19.00 |    5 |
