Feature: Orders through the phases of a session
  NYSE Liffe Notice 1/2008, paragraph 3.1. The notice names the phases and says when the contracts can
  be traded. What binds here follows from that, and from what a pre-open and a day order are on any
  exchange.

Rule: Orders are collected in the pre-open, and nothing trades before the open

  @id-met-session-open @MET-3.1 @derived @sessions @priority-pro-rata
  Scenario Outline: Orders that meet in the pre-open trade at the open, and not a second before
    Given <contract>
    And the time is 6.30pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    4 |
    When the clock reaches <before>
    Then nothing trades
    When the clock reaches <open>
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    4 |
    When T sells 2 at 20.00
    Then the only fill is 2 with A at 20.00
    And the only bid is A for 3 at 20.00

    Examples:
      | case           | contract       | before    | open   |
      | gold           | gold           | 7.15.59pm | 7.16pm |
      | mini-gold      | mini gold      | 7.15.59pm | 7.16pm |
      | silver         | silver         | 7.15.59pm | 7.16pm |
      | mini-silver    | mini silver    | 7.15.59pm | 7.16pm |
      | gold-options   | gold options   | 7.17.59pm | 7.18pm |
      | silver-options | silver options | 7.17.59pm | 7.18pm |

  @id-met-session-pre-open-immediate @MET-3.1 @derived @sessions @priority-pro-rata
  Scenario Outline: An order that must trade at once neither trades before the open nor rests after it
    Whether it is killed on entry or waits for the open is open. A leaves first, so that it finds nobody.
    Given gold
    And the time is 7.15.59pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, <terms>
    Then S is killed or waits
    When A cancels
    And the clock reaches 7.16pm
    Then S has ended by now
    And the book is empty
    When B buys 9 at 20.00
    And T sells 4 at 20.00, <terms>
    Then the only fill is 4 with B at 20.00
    And the only bid is B for 5 at 20.00

    @ioc
    Examples: Immediate or cancel
      | case | terms               |
      | ioc  | immediate or cancel |

    @fok
    Examples: Fill or kill
      | case | terms        |
      | fok  | fill or kill |

  @id-met-session-pre-open-changes @MET-3.1 @derived @sessions @priority-pro-rata @revise @both-sides
  Scenario: A revision in the pre-open waits for the open too, and a cancelled order takes no part
    Given silver
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 19.00 |    9 |
      | B     | 20.00 |    5 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    4 |
    When B cancels
    And A revises to a price of 20.00
    Then nothing trades
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    4 |
    And the only bid is A for 5 at 20.00

  @id-met-session-open-uncrossed @MET-3.1 @derived @sessions @priority-pro-rata
  Scenario: Orders that do not meet stay in the book at the open
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.01 |    4 |
    When the clock reaches 7.16pm
    Then nothing trades
    And the only bid is A for 9 at 20.00
    And the only offer is S for 4 at 20.01

  @id-met-session-open-shares @MET-3.1 @MET-7.2-share @derived @sessions @priority-pro-rata @both-sides
  Scenario: The opening shares a price pro rata, and leaves worse prices alone
    Orders are matched by the one algorithm that the notice gives. None is large enough for the flag.
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 19.00 |    9 |
      | A     | 20.00 |    3 |
      | B     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    4 |
      | X     | 21.00 |    9 |
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    1 |
      | B     | S      | 20.00 |    3 |
    And the bids are:
      | order | price | lots |
      | A     | 20.00 |    2 |
      | B     | 20.00 |    6 |
      | W     | 19.00 |    9 |
    And the only offer is X for 9 at 21.00

Rule: From the close until the next session, no order is taken

  @id-met-session-closed @MET-3.1 @derived @sessions @priority-pro-rata @gtc
  Scenario Outline: An order trades in the afternoon, and is refused from 5.00pm
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
    When the clock reaches 4.57.59pm
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    When the clock reaches 5.00pm
    And T sells 4 at 20.00
    Then T is refused
    When the clock reaches 6.24.59pm
    And U sells 4 at 20.00
    Then U is refused
    And the only bid is A for 5 at 20.00

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-session-closed-revision @MET-3.1 @derived @sessions @priority-pro-rata @gtc @revise
  Scenario: A revision that would trade is refused after the close
    Given gold
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 19.00 |    9 | good till cancelled |
    And these offers, in order of entry:
      | order | price | lots | terms               |
      | S     | 20.00 |    4 | good till cancelled |
    When the clock reaches 5.00pm
    And A revises to a price of 20.00
    Then A is refused
    When the clock reaches 7.16pm
    And A revises to a price of 20.00
    Then the only fill is 4 with S at 20.00
    And the only bid is A for 5 at 20.00

  @id-met-session-weekend-orders @MET-3.1-week @stated @sessions @priority-pro-rata @gtc
  Scenario Outline: An order is refused at the weekend, and trades on Sunday evening
    Given gold on Friday 19 September 2008
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
    When the clock reaches <time>
    And S sells 4 at 20.00
    Then S is refused
    When the clock reaches 7.16pm on Sunday 21 September 2008
    And T sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case             | time                                  |
      | friday-evening   | 8.00pm on Friday 19 September 2008    |
      | saturday         | 10.00am on Saturday 20 September 2008 |
      | saturday-evening | 8.00pm on Saturday 20 September 2008  |
      | sunday           | 10.00am on Sunday 21 September 2008   |

Rule: A day order lasts for its session, and a good-till-cancelled order stays

  @id-met-session-expiry @MET-3.1 @derived @sessions @priority-pro-rata @gtc @both-sides
  Scenario: Day orders live through midnight, and are gone by the session close
    Given gold
    And the time is 8.00pm on Monday 15 September 2008
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 |                     |
      | B     | 19.00 |    8 | good till cancelled |
      | C     | 19.00 |    7 | for the day         |
    When the clock reaches 4.57.59pm on Tuesday 16 September 2008
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    When the clock reaches 4.59.59pm
    Then the book is unchanged
    When the clock reaches 5.30pm
    Then 5 lots of A expire
    And 7 lots of C expire
    When the clock reaches 7.16pm
    And T sells 3 at 19.00
    Then the only fill is 3 with B at 19.00
    And the only bid is B for 5 at 19.00

  @id-met-session-expiry-each @MET-3.1 @derived @sessions @priority-pro-rata
  Scenario Outline: Day orders expire on each day, in each contract
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When the clock reaches 7.30pm
    Then 9 lots of A expire
    When S sells 4 at 20.00
    Then the only offer is S for 4 at 20.00
    When the clock reaches 10.00am on Wednesday 17 September 2008
    Then 4 lots of S expire
    And the book is empty

    Examples:
      | case           | contract       |
      | gold           | gold           |
      | mini-gold      | mini gold      |
      | silver         | silver         |
      | mini-silver    | mini silver    |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-session-long-jump @MET-3.1 @derived @sessions @priority-pro-rata @gtc
  Scenario: One move of the clock brings the open, the close and the weeks after, in their order
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 |                     |
      | B     | 19.00 |    8 | good till cancelled |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    4 |
    When the clock reaches 10.00am on Monday 13 October 2008
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    4 |
    And 5 lots of A expire
    And the only bid is B for 8 at 19.00
