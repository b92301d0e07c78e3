Feature: Limits count net futures-equivalents
  NYSE Liffe Notice 1/2008, paragraph 11.1, notes 2 and 3. An option counts as its lots times its delta.
  The notice gives no deltas, so each scenario supplies them, from 0 to 1 for calls and puts alike.

Rule: Long calls and short puts are long; long puts and short calls are short

  @id-met-net-same-side @MET-11.1-net @stated @positions @position-limits
  Scenario Outline: Options on the same side add to the futures
    5,000 futures and 2,500 options at 0.4 make 6,000. Five more options make 6,002.
    Given the time is 10.00am on 15 September 2008
    And account "AT" holds:
      | contract        | month         | position    | option   | delta |
      | <metal>         | December 2008 | <side> 5000 |          |       |
      | <metal> options | December 2008 | <held> 2500 | <option> |   0.4 |
    And account "OVER" holds:
      | contract        | month         | position    | option   | delta |
      | <metal>         | December 2008 | <side> 5000 |          |       |
      | <metal> options | December 2008 | <held> 2505 | <option> |   0.4 |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract | limit        | month         | net         |
      | <metal>  | single month | December 2008 | <side> 6002 |
      | <metal>  | all months   |               | <side> 6002 |

    Examples:
      | case        | metal  | held  | option | side  |
      | long-calls  | gold   | long  | call   | long  |
      | short-puts  | silver | short | put    | long  |
      | long-puts   | gold   | long  | put    | short |
      | short-calls | silver | short | call   | short |

  @id-met-net-other-side @MET-11.1-net @stated @positions @position-limits
  Scenario Outline: Options on the other side offset the futures
    7,000 futures less 4,000 options at 0.25 leave 6,000. With four options fewer, 6,001 are left.
    Given the time is 10.00am on 15 September 2008
    And account "AT" holds:
      | contract        | month         | position    | option   | delta |
      | <metal>         | December 2008 | <side> 7000 |          |       |
      | <metal> options | December 2008 | <held> 4000 | <option> |  0.25 |
    And account "OVER" holds:
      | contract        | month         | position    | option   | delta |
      | <metal>         | December 2008 | <side> 7000 |          |       |
      | <metal> options | December 2008 | <held> 3996 | <option> |  0.25 |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract | limit        | month         | net         |
      | <metal>  | single month | December 2008 | <side> 6001 |
      | <metal>  | all months   |               | <side> 6001 |

    Examples:
      | case        | metal  | held  | option | side  |
      | long-calls  | silver | long  | call   | short |
      | short-puts  | gold   | short | put    | short |
      | long-puts   | silver | long  | put    | long  |
      | short-calls | gold   | short | call   | long  |

Rule: Strikes and months are netted together

  @id-met-net-strikes @MET-11.1-net @stated @positions @position-limits
  Scenario: Options alone can breach a limit, each strike at its own delta
    December comes to 3,000 + 2,000 + 1,500 - 400 + 0 = 6,100. June takes 100 off all months.
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract     | month         | position   | option | delta |
      | gold options | December 2008 | long 3000  | call   |     1 |
      | gold options | December 2008 | long 4000  | call   |   0.5 |
      | gold options | December 2008 | short 5000 | put    |   0.3 |
      | gold options | December 2008 | short 4000 | call   |   0.1 |
      | gold options | December 2008 | long 9000  | put    |     0 |
      | gold options | June 2009     | long 200   | put    |   0.5 |
    Then account "FUND" breaches only these limits:
      | contract | limit        | month         | net       |
      | gold     | single month | December 2008 | long 6100 |

  @id-met-net-months @MET-11.1-net @stated @positions @position-limits
  Scenario: Long months and short months offset each other
    Both accounts hold more than 12,000 lots. One is net short 6,000, the other 6,001.
    Given the time is 10.00am on 15 September 2008
    And account "AT" holds:
      | contract | month         | position   |
      | silver   | December 2008 | short 5000 |
      | silver   | March 2009    | short 5000 |
      | silver   | July 2009     | long 4000  |
    And account "OVER" holds:
      | contract | month         | position   |
      | silver   | December 2008 | short 5000 |
      | silver   | March 2009    | short 5000 |
      | silver   | July 2009     | long 3999  |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract | limit      | net        |
      | silver   | all months | short 6001 |
