Feature: Only listed months can be traded
  NYSE Liffe Notice 1/2008, paragraph 5.1. An adapter whose engine cannot be told of an unlisted month
  answers the reset as unsupported.

Rule: An order in any other month is refused

  @id-met-unlisted-month @stated @listed-months-only @priority-pro-rata
  Scenario Outline: On 15 September 2008, an unlisted month is refused and a listed one is taken
    Given <contract> with delivery in <unlisted>
    And another market, M, in <contract> with delivery in <listed>
    When A buys 9 at 20.00
    Then A is refused
    When B buys 9 at 20.00, in M
    Then the bids in M are:
      | order | price | lots |
      | B     | 20.00 |    9 |

    @MET-5.1-gold
    Examples: Gold
      | case                 | contract  | unlisted      | listed         |
      | gold-past            | gold      | August 2008   | September 2008 |
      | gold-off-cycle       | gold      | January 2009  | November 2008  |
      | mini-gold-third-year | mini gold | October 2010  | August 2010    |
      | mini-gold-sixth-year | mini gold | December 2013 | June 2013      |

    @MET-5.1-silver
    Examples: Silver
      | case                   | contract    | unlisted       | listed         |
      | silver-past            | silver      | August 2008    | September 2008 |
      | silver-off-cycle       | silver      | February 2009  | November 2008  |
      | mini-silver-third-year | mini silver | September 2010 | May 2010       |
      | mini-silver-sixth-year | mini silver | December 2013  | July 2013      |

  @id-met-month-comes @MET-5.1-gold @stated @listed-months-only @priority-pro-rata
  Scenario: A month can be traded once it is among the three nearest
    Given gold on 15 December 2008 with delivery in March 2009
    When A buys 9 at 20.00
    Then A is refused
    When the clock reaches 10.00am on 15 January 2009
    And B buys 9 at 20.00
    Then the only bid is B for 9 at 20.00

  @id-met-month-goes @MET-5.1-silver @derived @listed-months-only @sessions @priority-pro-rata @gtc
  Scenario: When a month goes, its good-till-cancelled orders go with it
    A month that is not available for trading has no book.
    Given silver with delivery in October 2008
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
    When the clock reaches 10.00am on 15 October 2008
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    When the clock reaches 10.00am on 3 November 2008
    Then 5 lots of A expire
    When T sells 4 at 20.00
    Then T is refused
    And the book is empty

  @id-met-month-goes-strategy @MET-5.1-gold @derived @listed-months-only @priority-pro-rata @strategies
  Scenario: A strategy cannot be traded once the month of one leg has gone
    Its near leg is February 2009.
    Given a calendar spread, SP, of M1 and M2 in gold
    When A buys 9 at 2.00, in SP
    And A cancels
    And the clock reaches 10.00am on 16 March 2009
    And B buys 9 at 2.00, in SP
    Then B is refused

  @id-met-month-last-day @MET-5.1-gold @interpretation @reading-month-roll @listed-months-only @sessions @priority-pro-rata @gtc
  Scenario: The orders last until the session close of the month's last day
    Given gold with delivery in September 2008
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
    When the clock reaches 5.29.59pm on 30 September 2008
    And the clock reaches 5.30pm
    Then 9 lots of A expire
    When the clock reaches 7.16pm
    And B buys 9 at 20.00
    Then B is refused
