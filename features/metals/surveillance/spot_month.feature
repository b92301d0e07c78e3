Feature: When the spot month limit starts
  NYSE Liffe Notice 1/2008, paragraph 11.1, note 1. Take the delivery month's first business day, and
  count two business days back: the limit applies from that day's close, 5.00pm in New York.

Rule: The spot limit starts at that close, and not before

  @id-met-spot-starts @MET-11.1-spot @stated @positions @position-limits
  Scenario Outline: A position that was allowed becomes a breach at the close
    October first trades on Wednesday the 1st, November on Monday the 3rd, December on Monday the 1st
    and January on Friday the 2nd. Thanksgiving, 27 November, is no business day. The clocks go back on
    2 November.
    Given the time is 4.59.59pm on <day>
    And account "FUND" holds:
      | contract   | month   | position   |
      | <contract> | <month> | <position> |
    Then account "FUND" breaches no limit
    When the clock reaches 5.00pm
    Then account "FUND" breaches only these limits:
      | contract   | limit      | month   | net        |
      | <contract> | spot month | <month> | <position> |

    Examples:
      | case         | contract | month         | position   | day                        |
      | midweek      | gold     | October 2008  | long 3001  | Monday 29 September 2008   |
      | weekend      | silver   | November 2008 | short 1501 | Thursday 30 October 2008   |
      | thanksgiving | gold     | December 2008 | short 3001 | Wednesday 26 November 2008 |
      | new-year     | silver   | January 2009  | long 1501  | Tuesday 30 December 2008   |

  @id-met-spot-minis @MET-11.1-spot @derived @positions @position-limits
  Scenario Outline: In the minis the same size changes from a single month breach to a spot month breach
    Given the time is 4.59.59pm on Monday 29 September 2008
    And account "FUND" holds:
      | contract   | month        | position   |
      | <contract> | October 2008 | <position> |
    Then account "FUND" breaches only these limits:
      | contract   | limit        | month        | net        |
      | <contract> | single month | October 2008 | <position> |
    When the clock reaches 5.00pm
    Then account "FUND" breaches only these limits:
      | contract   | limit      | month        | net        |
      | <contract> | spot month | October 2008 | <position> |

    Examples:
      | case        | contract    | position   |
      | mini-gold   | mini gold   | long 4001  |
      | mini-silver | mini silver | short 1501 |

Rule: It lasts into the delivery month, and concerns that month alone

  @id-met-spot-lasts @MET-11.1-spot @derived @positions @position-limits
  Scenario: In mid October the spot limit holds for October, not for November or for October a year on
    Given the time is 10.00am on 15 October 2008
    And account "FUND" holds:
      | contract | month         | position   |
      | gold     | October 2008  | long 3001  |
      | gold     | November 2008 | short 3001 |
      | gold     | October 2009  | long 3001  |
    Then account "FUND" breaches only these limits:
      | contract | limit      | month        | net       |
      | gold     | spot month | October 2008 | long 3001 |
