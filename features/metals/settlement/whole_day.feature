Feature: A whole trading day in gold
  NYSE Liffe Notice 1/2008, paragraphs 3, 7, 8 and 14 together. Times are New York's.

  @id-met-whole-gold-day @MET-14.2 @MET-14.1 @MET-14.3 @MET-14.5 @MET-3.1 @MET-8.1i @derived @settlement @metals-settlement @options-settlement @settlement-from-book @sessions @session-calendar @market-on-open @priority-pro-rata @gtc
  Scenario: From Sunday's session start to Monday's closing price
    The opening orders meet at only one price. In the morning B betters the market and fills first, and
    C and D share the rest by size. The option has no volatility, so that any model prices it alike.
    Given gold on Monday 15 September 2008 with a tick of 0.1
    And DEC is settled as gold, with the book of L
    And MINI is settled as mini gold, with a tick of 0.1
    And these options on DEC are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | CALL   | call  |    780 | 0%         |
    And the time is 6.00pm on Sunday 14 September 2008
    Then gold passes through these phases:
      | phase         | from                        | trade date        |
      | session start | 6.25pm on 14 September 2008 | 15 September 2008 |
      | pre-open      | 6.30pm on 14 September 2008 | 15 September 2008 |
    Given these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 800.0 |    9 | good till cancelled |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 800.0 |    2 |
      | O     | 800.6 |    5 |
      | Q     | 801.0 |    8 |
    When M sells 4 at market, on the open
    Then nothing trades
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 800.0 |    2 |
      | A     | M      | 800.0 |    4 |
    And gold is trading for trade date 15 September 2008
    And no price is published
    When the clock reaches 9.00am on Monday 15 September 2008
    Then no price is published
    Given these bids, in order of entry:
      | order | price | lots |
      | B     | 800.2 |   20 |
      | C     | 800.2 |   30 |
      | D     | 800.2 |   60 |
    When T sells 50 at 800.2
    Then the only fills are:
      | order | price | lots |
      | B     | 800.2 |   20 |
      | C     | 800.2 |   10 |
      | D     | 800.2 |   20 |
    When the clock reaches 1.29.59pm
    Then no price is published
    When the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement |
      | DEC    |      800.4 |
      | MINI   |      800.4 |
      | CALL   |       20.4 |
    When the clock reaches 4.57pm
    Then no price is published
    When P buys 6 at 801.0
    Then the only fills are:
      | order | price | lots |
      | O     | 800.6 |    5 |
      | Q     | 801.0 |    1 |
    When E buys 7 at 800.8
    And the clock reaches 4.59.59pm
    Then no price is published
    When the clock reaches 5.30pm
    Then the only prices published are:
      | market | closing                |
      | DEC    | 800.6 to 801.0         |
      | MINI   | 800.4 to 801.0 or none |
      | CALL   | 20.4 to 21.0 or none   |
    And 20 lots of C expire
    And 40 lots of D expire
    And 7 lots of E expire
    And 7 lots of Q expire
    And the only bid is A for 3 at 800.0
    And gold is not trading
