Feature: Sessions: what the notice leaves open
  NYSE Liffe Notice 1/2008 gives the times of the phases, but not what each allows, nor how the opening
  works. These scenarios show the reference engine's readings.

Rule: The other phases of a short day
  Paragraph 4.1 gives only the open and the close.

  @id-met-early-close-phases @MET-4.1 @interpretation @reading-early-close @session-calendar
  Scenario: The pre-close and the session close move with an early close
    Given the time is 12.00pm on Wednesday 24 December 2008
    Then gold passes through these phases:
      | phase         | from                        |
      | pre-close     | 12.58pm on 24 December 2008 |
      | close         | 1.00pm on 24 December 2008  |
      | session close | 1.30pm on 24 December 2008  |

  @id-met-late-open-phases @MET-4.1 @interpretation @reading-late-open @session-calendar
  Scenario: The session start and the pre-open move with a late open
    Given the time is 5.00am on Friday 26 December 2008
    Then gold passes through these phases:
      | phase         | from                       |
      | session start | 5.09am on 26 December 2008 |
      | pre-open      | 5.14am on 26 December 2008 |
      | open          | 6.00am on 26 December 2008 |

  @id-met-late-open-options @MET-4.1 @interpretation @reading-late-options-open @session-calendar
  Scenario: On a late day, options open with the futures
    Given the time is 6.00am on Friday 26 December 2008
    Then gold options are trading for trade date 26 December 2008

Rule: What each phase allows

  @id-met-session-start-orders @MET-3.1 @interpretation @reading-session-start-orders @sessions @priority-pro-rata
  Scenario: No order is taken between the session start and the pre-open
    Given gold
    And the time is 6.29.59pm
    When A buys 9 at 20.00
    Then A is refused
    When the clock reaches 6.30pm
    And B buys 9 at 20.00
    Then B is accepted

  @id-met-pre-close-orders @MET-3.1 @interpretation @reading-pre-close-orders @sessions @priority-pro-rata
  Scenario: The pre-close forbids nothing
    Given gold
    And the time is 4.58pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When the clock reaches 4.59.59pm
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    When the clock reaches 5.30pm
    Then 5 lots of A expire

  @id-met-cancel-when-closed @MET-3.1 @interpretation @reading-cancel-when-closed @sessions @priority-pro-rata @gtc
  Scenario: An order can be cancelled while the market is closed
    Given gold
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
      | B     | 20.00 |    9 | good till cancelled |
    When the clock reaches 5.10pm
    And A cancels
    And the clock reaches 6.00pm
    And B cancels
    Then the book is empty

  @id-met-day-expiry @MET-3.1 @interpretation @reading-day-expiry @sessions @priority-pro-rata
  Scenario: Day orders expire at the close, not at the session close
    Given gold
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When the clock reaches 5.00pm
    Then 9 lots of A expire
    And the book is empty

  @id-met-market-before-open @MET-3.1 @interpretation @reading-market-before-open @sessions @priority-pro-rata @market-orders
  Scenario: A market order is refused before the open
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at market
    Then S is refused
    When the clock reaches 7.16pm
    And T sells 4 at market
    Then the only fill is 4 with A at 20.00

  @id-met-immediate-before-open @MET-3.1 @interpretation @reading-immediate-before-open @sessions @priority-pro-rata
  Scenario Outline: An order that must trade at once is killed before the open
    Given gold
    And the time is 7.15.59pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, <terms>
    Then S is killed
    When the clock reaches 7.16pm
    And T sells 4 at 20.00, <terms>
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    @ioc
    Examples: Immediate or cancel
      | case | terms               |
      | ioc  | immediate or cancel |

    @fok
    Examples: Fill or kill
      | case | terms        |
      | fok  | fill or kill |

  @id-met-flag-before-open @MET-7.4iii @interpretation @reading-flag-before-open @sessions @priority-pro-rata @both-sides
  Scenario: An order that betters the market before the open gets no flag
    Paragraph 7.4(iii) gives out priority after the opening.
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 19.00 |    5 |
      | A     | 20.00 |   30 |
      | B     | 20.00 |   90 |
    When the clock reaches 7.16pm
    And S sells 40 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |   10 |
      | B     | 20.00 |   30 |

Rule: The opening trades at one price: the one at which the most limit volume trades

  @id-met-opening-most-volume @MET-3.1 @interpretation @reading-opening-price @sessions @priority-pro-rata @both-sides
  Scenario: Better-priced orders fill first, all at the opening price
    At 20.00, 3 lots would trade; at 20.01, 11; at 20.02, 5; at 20.03, 5.
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.03 |    5 |
      | B     | 20.01 |    9 |
      | C     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    3 |
      | T     | 20.01 |    8 |
      | U     | 20.02 |    9 |
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.01 |    3 |
      | A     | T      | 20.01 |    2 |
      | B     | T      | 20.01 |    6 |
    And the bids are:
      | order | price | lots |
      | B     | 20.01 |    3 |
      | C     | 20.00 |    9 |
    And the only offer is U for 9 at 20.02

  @id-met-opening-tie @MET-3.1 @interpretation @reading-opening-price @sessions @priority-pro-rata
  Scenario Outline: Where several prices would trade as much, it is the middle one, rounded down to a tick
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | <bid> |    1 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    1 |
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price   | lots |
      | A     | S      | <price> |    1 |
    And the book is empty

    Examples:
      | case          | bid   | price |
      | on-a-tick     | 20.04 | 20.02 |
      | between-ticks | 20.07 | 20.03 |

  @id-met-opening-hidden @MET-3.1 @interpretation @reading-opening-price @sessions @priority-pro-rata @iceberg
  Scenario: Hidden volume counts
    With it, 20 lots trade at 20.01. Without it, 20.00 would trade as much.
    Given gold on Monday 5 August 2013
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots | terms     |
      | A     | 20.01 |   28 | showing 5 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    5 |
      | T     | 20.01 |   15 |
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.01 |    5 |
      | A     | T      | 20.01 |   15 |
    And the bids are:
      | order | price | lots | hidden |
      | A     | 20.01 |    5 |      3 |

  @id-met-opening-implied @MET-3.1 @MET-10.1 @interpretation @reading-opening-price @sessions @priority-pro-rata @strategies @implied-trading
  Scenario: Each market opens alone, and then strategy orders trade with the prices that are left in their legs
    Given a calendar spread, SP, of M1 and M2 in gold
    And the time is 7.00pm
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | SP     | bid   |  2.15 |    8 |
      | A     | M1     | offer | 23.10 |    5 |
      | B     | M2     | bid   | 20.95 |    9 |
      | C     | M1     | bid   | 23.10 |    2 |
    When the clock reaches 7.16pm
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | C     | A      | 23.10 |    2 |
      | M1     | X     | A      | 23.10 |    3 |
      | M2     | B     | X      | 20.95 |    3 |
    And the bids in SP are:
      | order | price | lots |
      | X     |  2.15 |    5 |

Rule: Traders who were not confirmed for the migration
  Paragraphs 2.2 and 2.3 speak only of those who were.

  @id-met-unconfirmed-orders @MET-2.3 @interpretation @reading-unconfirmed @migration @priority-pro-rata @price-time @gtc
  Scenario: Their metals orders are cancelled as the first session starts
    Given gold on Friday 5 September 2008
    And another market, M, in a price-time future
    And these are confirmed for the migration:
      | trader | user ID     |
      | AAA    | ALICE000001 |
      | BBB    | BRUNO000002 |
      | CCC    | CARLA000003 |
    And these bids, in order of entry:
      | order | price | lots | terms                                                           |
      | A     | 20.00 |    9 | good till cancelled, for trader ZZZ                             |
      | C     | 20.00 |    7 | good till cancelled, for trader ZZZ, in M                       |
      | B     | 20.00 |    8 | good till cancelled, for trader BBB, with user ID "BRUNO000002" |
    When the clock reaches 6.24.59pm on Sunday 7 September 2008
    And the clock reaches 6.25pm
    Then 9 lots of A are cancelled
    And the only bid is B for 8 at 20.00

  @id-met-unconfirmed-access @MET-2.2 @interpretation @reading-unconfirmed @migration @priority-pro-rata
  Scenario Outline: A trader or a user ID that was not confirmed is refused
    Given gold on Monday 8 September 2008
    And these are confirmed for the migration:
      | trader | user ID     |
      | AAA    | ALICE000001 |
      | BBB    | BRUNO000002 |
      | CCC    | CARLA000003 |
    When A buys 9 at 20.00, for trader <trader>, with user ID "<user>"
    Then A is refused
    When B buys 9 at 20.00, for trader AAA, with user ID "ALICE000001"
    Then the only bid is B for 9 at 20.00

    Examples:
      | case    | trader | user        |
      | trader  | ZZZ    | ALICE000001 |
      | user-id | AAA    | ZELDA000009 |
