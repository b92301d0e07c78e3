Feature: Pre-discussed trades, judged from the record
  NYSE Liffe Notice 1/2008, paragraph 12.1. Two parties may agree a trade before entering it, on
  conditions. These scenarios need no order book. Each has two records that differ in one thing.

Rule: A customer must have consented

  @id-met-talk-consent @MET-12.1i @stated @discussion-review
  Scenario Outline: Without consent the trade is not permitted
    A party that trades for its own account has no customer to ask.
    Given the time is 10.00am on 15 September 2008
    And this record of a pre-discussed trade in <contract>:
      | party   | second of entry | acting for               |
      | <party> | <at>            | a customer who <lacking> |
      | <other> | <other at>      | <other for>              |
    Then the pre-discussed trade is not permitted
    Given this record of a pre-discussed trade in <contract>:
      | party   | second of entry | acting for              |
      | <party> | <at>            | a customer who consents |
      | <other> | <other at>      | <other for>             |
    Then the pre-discussed trade is permitted

    Examples:
      | case          | contract       | party  | at | lacking          | other  | other at | other for               |
      | first         | gold           | first  |  0 | does not consent | second |       30 | a customer who consents |
      | second        | silver options | second | 30 | does not consent | first  |        0 | a customer who consents |
      | first-silent  | gold options   | first  |  0 | was not asked    | second |       30 | its own account         |
      | second-silent | mini silver    | second | 30 | was not asked    | first  |        0 | its own account         |

Rule: The orders are at least 5 seconds apart in futures, and 15 in options

  @id-met-talk-gap @MET-12.1iii @stated @discussion-review
  Scenario Outline: The whole wait must pass, and no more is needed
    Given the time is 10.00am on 15 September 2008
    And this record of a pre-discussed trade in <contract>:
      | party  | second of entry | acting for              |
      | first  | <first>         | a customer who consents |
      | second | <too soon>      | a customer who consents |
    Then the pre-discussed trade is not permitted
    Given this record of a pre-discussed trade in <contract>:
      | party  | second of entry | acting for              |
      | first  | <first>         | a customer who consents |
      | second | <in time>       | a customer who consents |
    Then the pre-discussed trade is permitted

    Examples:
      | case             | contract       | first | too soon | in time |
      | gold             | gold           |     0 |        4 |       5 |
      | mini-gold        | mini gold      |     0 |        4 |       5 |
      | silver           | silver         |     0 |        4 |       5 |
      | mini-silver      | mini silver    |     0 |        4 |       5 |
      | gold-options     | gold options   |     0 |       14 |      15 |
      | silver-options   | silver options |     0 |       14 |      15 |
      | same-moment      | gold           |     0 |        0 |       5 |
      | next-minute      | silver         |    58 |       62 |      63 |
      | minute-later     | silver         |     0 |        1 |      61 |
      | futures-fraction | gold           |   0.5 |    5.499 |     5.5 |
      | options-fraction | gold options   |   0.5 |   15.499 |    15.5 |

  @id-met-talk-gap-own-account @MET-12.1iii @derived @discussion-review
  Scenario: The wait holds where no customer is involved
    Given the time is 10.00am on 15 September 2008
    And this record of a pre-discussed trade in gold:
      | party  | second of entry | acting for      |
      | first  |               0 | its own account |
      | second |               4 | its own account |
    Then the pre-discussed trade is not permitted
    Given this record of a pre-discussed trade in gold:
      | party  | second of entry | acting for      |
      | first  |               0 | its own account |
      | second |               5 | its own account |
    Then the pre-discussed trade is permitted

Rule: The first party's order goes in first

  @id-met-talk-order @MET-12.1iv @stated @discussion-review
  Scenario Outline: A long enough gap does not excuse the wrong order
    Given the time is 10.00am on 15 September 2008
    And this record of a pre-discussed trade in <contract>:
      | party  | second of entry | acting for              |
      | second |               0 | a customer who consents |
      | first  |              30 | a customer who consents |
    Then the pre-discussed trade is not permitted
    Given this record of a pre-discussed trade in <contract>:
      | party  | second of entry | acting for              |
      | first  |               0 | a customer who consents |
      | second |              30 | a customer who consents |
    Then the pre-discussed trade is permitted

    Examples:
      | case    | contract       |
      | futures | mini gold      |
      | options | silver options |
