Feature: Trading hours around public holidays
  NYSE Liffe Notice 1/2008, paragraph 4.1. Each scenario holds three rows of the notice's tables. A
  trade date that is missing from a scenario's table is closed.

Rule: Thanksgiving is closed, and the Friday closes at 1pm

  @id-met-holiday-thanksgiving @MET-4.1 @example @session-calendar
  Scenario Outline: Thanksgiving Day 2008
    Given the time is 6.00pm on Tuesday 25 November 2008
    Then until 6.00pm on Monday 1 December 2008, the only trading hours of <contract> are:
      | trade date                 | open                       | close                      |
      | Wednesday 26 November 2008 | <open> on 25 November 2008 | 5.00pm on 26 November 2008 |
      | Friday 28 November 2008    | <open> on 27 November 2008 | 1.00pm on 28 November 2008 |
      | Monday 1 December 2008     | <open> on 30 November 2008 | 5.00pm on 1 December 2008  |

    Examples:
      | case           | contract       | open   |
      | gold           | gold           | 7.16pm |
      | mini-gold      | mini gold      | 7.16pm |
      | silver         | silver         | 7.16pm |
      | mini-silver    | mini silver    | 7.16pm |
      | gold-options   | gold options   | 7.18pm |
      | silver-options | silver options | 7.18pm |

Rule: Christmas Eve closes at 1pm, Christmas Day is closed, and the Friday opens at 6.00am
  Options usually open two minutes after futures, so on a late day either 6.00am or 6.02am passes.

  @id-met-holiday-christmas @MET-4.1 @example @session-calendar
  Scenario Outline: Christmas Day 2008
    Given the time is 6.00pm on Tuesday 23 December 2008
    Then until 5.59.59am on Friday 26 December 2008, the only trading hours of <contract> are:
      | trade date                 | open                       | close                      |
      | Wednesday 24 December 2008 | <open> on 23 December 2008 | 1.00pm on 24 December 2008 |
    When the clock reaches <late>
    Then <contract> is trading for trade date 26 December 2008
    When the clock reaches 4.59.59pm
    Then <contract> is trading for trade date 26 December 2008
    When the clock reaches 5.00pm
    Then <contract> is not trading

    Examples:
      | case           | contract       | open   | late   |
      | gold           | gold           | 7.16pm | 6.00am |
      | mini-gold      | mini gold      | 7.16pm | 6.00am |
      | silver         | silver         | 7.16pm | 6.00am |
      | mini-silver    | mini silver    | 7.16pm | 6.00am |
      | gold-options   | gold options   | 7.18pm | 6.02am |
      | silver-options | silver options | 7.18pm | 6.02am |

Rule: New Year's Day is closed, and the Friday opens at 6.00am

  @id-met-holiday-new-year @MET-4.1 @example @session-calendar
  Scenario Outline: New Year's Day 2009
    Given the time is 6.00pm on Tuesday 30 December 2008
    Then until 5.59.59am on Friday 2 January 2009, the only trading hours of <contract> are:
      | trade date                 | open                       | close                      |
      | Wednesday 31 December 2008 | <open> on 30 December 2008 | 5.00pm on 31 December 2008 |
    When the clock reaches <late>
    Then <contract> is trading for trade date 2 January 2009
    When the clock reaches 4.59.59pm
    Then <contract> is trading for trade date 2 January 2009
    When the clock reaches 5.00pm
    Then <contract> is not trading

    Examples:
      | case           | contract       | open   | late   |
      | gold           | gold           | 7.16pm | 6.00am |
      | mini-gold      | mini gold      | 7.16pm | 6.00am |
      | silver         | silver         | 7.16pm | 6.00am |
      | mini-silver    | mini silver    | 7.16pm | 6.00am |
      | gold-options   | gold options   | 7.18pm | 6.02am |
      | silver-options | silver options | 7.18pm | 6.02am |

Rule: The order book keeps these hours

  @id-met-holiday-orders @MET-4.1 @derived @sessions @priority-pro-rata @gtc
  Scenario Outline: An order is refused while the market is shut, and trades when it is next open
    A contract that is not available for trading takes no order.
    Given gold on Tuesday 25 November 2008
    And these bids, in order of entry:
      | order | price | lots | terms               |
      | A     | 20.00 |    9 | good till cancelled |
    When the clock reaches <shut>
    And S sells 4 at 20.00
    Then S is refused
    When the clock reaches <open>
    And T sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case               | shut                        | open                       |
      | thanksgiving       | 10.00am on 27 November 2008 | 7.16pm on 27 November 2008 |
      | after-thanksgiving | 1.00pm on 28 November 2008  | 7.16pm on 30 November 2008 |
      | christmas-eve      | 1.00pm on 24 December 2008  | 6.00am on 26 December 2008 |
      | christmas          | 10.00am on 25 December 2008 | 6.00am on 26 December 2008 |
      | new-year           | 10.00am on 1 January 2009   | 6.00am on 2 January 2009   |

  @id-met-holiday-early-expiry @MET-4.1 @derived @sessions @priority-pro-rata
  Scenario: On a short day, orders trade in the morning, and a day order is gone by the evening
    Given gold on Wednesday 24 December 2008
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When the clock reaches 12.57.59pm
    And S sells 4 at 20.00
    Then the only fill is 4 with A at 20.00
    When the clock reaches 5.30pm
    Then 5 lots of A expire
    And the book is empty
