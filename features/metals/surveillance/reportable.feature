Feature: Reportable levels
  NYSE Liffe Notice 1/2008, the table in paragraph 11.1. The notice does not say whether the level
  itself is reportable, so these scenarios stand one lot either side of it.

Rule: Each future has a level, long or short

  @id-met-report-futures @MET-11.1-report @example @positions @reportable-levels
  Scenario Outline: The reportable futures level
    The levels are 150 in silver, 200 in gold, 750 in mini silver and 600 in mini gold. Whether minis
    also count towards the full size is open.
    Given the time is 10.00am on 15 September 2008
    And account "UNDER" holds:
      | contract   | month         | position       |
      | <contract> | December 2008 | <side> <under> |
    And account "OVER" holds:
      | contract   | month         | position      |
      | <contract> | December 2008 | <side> <over> |
    Then account "UNDER" is reportable in nothing
    And account "OVER" is reportable in <contract>, and perhaps in <full_size>

    Examples:
      | case              | contract    | side  | under | over | full_size |
      | silver-long       | silver      | long  |   149 |  151 | silver    |
      | silver-short      | silver      | short |   149 |  151 | silver    |
      | gold-long         | gold        | long  |   199 |  201 | gold      |
      | gold-short        | gold        | short |   199 |  201 | gold      |
      | mini-silver-long  | mini silver | long  |   749 |  751 | silver    |
      | mini-silver-short | mini silver | short |   749 |  751 | silver    |
      | mini-gold-long    | mini gold   | long  |   599 |  601 | gold      |
      | mini-gold-short   | mini gold   | short |   599 |  601 | gold      |

Rule: Options have levels of their own

  @id-met-report-options @MET-11.1-report @example @positions @reportable-levels
  Scenario Outline: The reportable options level
    The levels are 150 in silver and 200 in gold. At a delta of 1, lots and futures-equivalents agree.
    Given the time is 10.00am on 15 September 2008
    And account "UNDER" holds:
      | contract   | month         | position       | option   | delta |
      | <contract> | December 2008 | <side> <under> | <option> |     1 |
    And account "OVER" holds:
      | contract   | month         | position      | option   | delta |
      | <contract> | December 2008 | <side> <over> | <option> |     1 |
    Then account "UNDER" is reportable in nothing
    And account "OVER" is reportable in <contract>

    Examples:
      | case              | contract       | side  | option | under | over |
      | silver-long-calls | silver options | long  | call   |   149 |  151 |
      | silver-short-puts | silver options | short | put    |   149 |  151 |
      | gold-long-puts    | gold options   | long  | put    |   199 |  201 |
      | gold-short-calls  | gold options   | short | call   |   199 |  201 |

  @id-met-report-apart @MET-11.1-report @derived @positions @reportable-levels
  Scenario: Each contract is held against its own level
    The table has separate levels for futures and options, so gold's 199 of each reach neither.
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract       | month         | position | option | delta |
      | gold           | December 2008 | long 199 |        |       |
      | gold options   | December 2008 | long 199 | call   |     1 |
      | silver         | December 2008 | long 151 |        |       |
      | silver options | December 2008 | long 151 | put    |     1 |
    Then account "FUND" is reportable in silver and silver options
