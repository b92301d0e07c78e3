Feature: The hours of the metals contracts
  Times are New York's. These scenarios ask only which phase a contract is in, so they need no order
  book.
  Each time is tested on the second, and on the second before.

Rule: A session has six phases, and starts on the evening before its trade date
  NYSE Liffe Notice 1/2008, paragraph 3.1. The table opens options at 7.18pm, though the sentence under
  it gives 7.16pm for all. The table binds.

  @id-met-session-times @MET-3.1 @example @session-calendar
  Scenario Outline: The printed times
    Given the time is 6.00pm on Monday 15 September 2008
    Then <contract> passes through these phases:
      | phase         | from                        | trade date        |
      | session start | 6.25pm on 15 September 2008 | 16 September 2008 |
      | pre-open      | 6.30pm on 15 September 2008 | 16 September 2008 |
      | open          | <open> on 15 September 2008 | 16 September 2008 |
      | pre-close     | 4.58pm on 16 September 2008 | 16 September 2008 |
      | close         | 5.00pm on 16 September 2008 | 16 September 2008 |
      | session close | 5.30pm on 16 September 2008 |                   |
      | session start | 6.25pm on 16 September 2008 | 17 September 2008 |

    Examples:
      | case           | contract       | open   |
      | gold           | gold           | 7.16pm |
      | mini-gold      | mini gold      | 7.16pm |
      | silver         | silver         | 7.16pm |
      | mini-silver    | mini silver    | 7.16pm |
      | gold-options   | gold options   | 7.18pm |
      | silver-options | silver options | 7.18pm |

  @id-met-session-clock-change @MET-3.1 @derived @session-calendar
  Scenario Outline: The hours follow New York's clocks when they change
    The times are Eastern Time, which went from four hours behind UTC to five on 2 November 2008 and
    back on 8 March 2009. London changed a week earlier, and three weeks later.
    Given the time is 22:30 UTC on <start>
    Then until 23:00 UTC on <monday>, the only trading hours of gold are:
      | trade date | open          | close                      |
      | <friday>   | <first_open>  | <first_close> on <friday>  |
      | <monday>   | <second_open> | <second_close> on <monday> |

    Examples:
      | case   | start           | friday          | first_open                   | first_close | monday          | second_open                  | second_close |
      | autumn | 30 October 2008 | 31 October 2008 | 23:16 UTC on 30 October 2008 | 21:00 UTC   | 3 November 2008 | 00:16 UTC on 3 November 2008 | 22:00 UTC    |
      | spring | 5 March 2009    | 6 March 2009    | 00:16 UTC on 6 March 2009    | 22:00 UTC   | 9 March 2009    | 23:16 UTC on 8 March 2009    | 21:00 UTC    |

Rule: Trading runs from Sunday evening to Friday afternoon
  NYSE Liffe Notice 1/2008, paragraph 3.1.

  @id-met-session-week @MET-3.1-week @stated @session-calendar
  Scenario Outline: A week has five sessions, and none starts on Friday or Saturday evening
    Given the time is 6.00pm on Friday 12 September 2008
    Then until 6.00pm on Sunday 21 September 2008, the only trading hours of <contract> are:
      | trade date                  | open                        | close                       |
      | Monday 15 September 2008    | <open> on 14 September 2008 | 5.00pm on 15 September 2008 |
      | Tuesday 16 September 2008   | <open> on 15 September 2008 | 5.00pm on 16 September 2008 |
      | Wednesday 17 September 2008 | <open> on 16 September 2008 | 5.00pm on 17 September 2008 |
      | Thursday 18 September 2008  | <open> on 17 September 2008 | 5.00pm on 18 September 2008 |
      | Friday 19 September 2008    | <open> on 18 September 2008 | 5.00pm on 19 September 2008 |

    Examples:
      | case           | contract       | open   |
      | gold           | gold           | 7.16pm |
      | mini-gold      | mini gold      | 7.16pm |
      | silver         | silver         | 7.16pm |
      | mini-silver    | mini silver    | 7.16pm |
      | gold-options   | gold options   | 7.18pm |
      | silver-options | silver options | 7.18pm |

  @id-met-session-weekend @MET-3.1-week @derived @session-calendar
  Scenario: No phase begins between Friday's session close and Sunday's session start
    Each session leads to a day of trading, and the weekend has none.
    Given the time is 5.15pm on Friday 19 September 2008
    Then gold passes through these phases:
      | phase         | from                        | trade date        |
      | session close | 5.30pm on 19 September 2008 |                   |
      | session start | 6.25pm on 21 September 2008 | 22 September 2008 |
