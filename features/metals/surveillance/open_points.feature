Feature: Surveillance, where the notice is silent
  NYSE Liffe Notice 1/2008, paragraphs 11.1 and 12.1. These show our readings. An engine that differs
  gets advice, not a failure.

Rule: What counts towards a limit

  @id-met-open-minis @MET-11.1-limits @interpretation @reading-mini-positions @positions @position-limits
  Scenario Outline: Minis do not count towards the full-size limits
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract     | month         | position  |
      | <metal>      | December 2008 | long 6000 |
      | mini <metal> | December 2008 | long 1500 |
    Then account "FUND" breaches no limit

    Examples:
      | case   | metal  |
      | gold   | gold   |
      | silver | silver |

  @id-met-open-spot-options @MET-11.1-net @interpretation @reading-spot-options @positions @position-limits
  Scenario: Options count towards the spot month limit
    Given the time is 10.00am on 30 September 2008
    And account "FUND" holds:
      | contract     | month        | position  | option | delta |
      | gold         | October 2008 | long 3000 |        |       |
      | gold options | October 2008 | long 2    | call   |   0.5 |
    Then account "FUND" breaches only these limits:
      | contract | limit      | month        | net       |
      | gold     | spot month | October 2008 | long 3001 |

Rule: What is reportable

  @id-met-open-at-level @MET-11.1-report @interpretation @reading-reportable-from @positions @reportable-levels
  Scenario: A position exactly at the level is reportable
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract       | month         | position  | option | delta |
      | gold           | December 2008 | long 200  |        |       |
      | silver         | December 2008 | short 150 |        |       |
      | mini gold      | December 2008 | short 600 |        |       |
      | mini silver    | December 2008 | long 750  |        |       |
      | gold options   | December 2008 | long 200  | put    |     1 |
      | silver options | December 2008 | long 150  | call   |     1 |
    Then account "FUND" is reportable in gold, silver, mini gold, mini silver, gold options and silver options

  @id-met-open-report-months @MET-11.1-report @interpretation @reading-reportable-months @positions @reportable-levels
  Scenario: Each month is held against the level by itself
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract | month         | position  |
      | gold     | December 2008 | long 150  |
      | gold     | June 2009     | long 150  |
      | silver   | December 2008 | long 160  |
      | silver   | July 2009     | short 100 |
    Then account "FUND" is reportable in silver

  @id-met-open-report-options @MET-11.1-report @interpretation @reading-reportable-options @positions @reportable-levels
  Scenario: Options are reportable by lots, with strikes together and with calls and puts apart
    Given the time is 10.00am on 15 September 2008
    And account "FUND" holds:
      | contract       | month         | position | option | delta |
      | gold options   | December 2008 | long 101 | call   |   0.1 |
      | gold options   | December 2008 | long 100 | call   |   0.2 |
      | silver options | December 2008 | long 100 | call   |   0.5 |
      | silver options | December 2008 | long 100 | put    |   0.5 |
    Then account "FUND" is reportable in gold options

Rule: The engine reports a breach, and does not prevent it

  @id-met-open-over-limit @MET-11.1-limits @interpretation @reading-order-over-limit @priority-pro-rata @positions @position-limits @position-keeping
  Scenario: An order that takes its account over a limit trades
    Given mini gold on 15 September 2008
    And account "FUND" holds:
      | contract  | month         | position  |
      | mini gold | December 2008 | long 4000 |
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 800.00 |    1 |
    When F buys 1 at 800.00, with account "FUND"
    Then the only fill is 1 with A at 800.00
    And account "FUND" breaches only these limits:
      | contract  | limit        | month         | net       |
      | mini gold | single month | December 2008 | long 4001 |

  @id-met-open-too-soon @MET-12.1iii @interpretation @reading-improper-discussion @priority-pro-rata @discussed-orders
  Scenario: A second order that comes too soon trades
    Given gold
    When A, the first party, buys 5 at 800.00 for a customer who consents
    And B, the second party, sells 5 at 800.00 for a customer who consents
    Then the only fill is 5 with A at 800.00
    And the pre-discussed trade is not permitted
