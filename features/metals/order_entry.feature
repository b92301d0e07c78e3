Feature: The fields that every metals order must carry
  NYSE Liffe Notice 1/2008, paragraph 9.1. In each scenario a sale that would trade is refused, and its
  twin, which differs only in the one field, trades.

Rule: The user ID is 11 letters or digits

  @id-met-entry-user-id @MET-9.1i @stated @priority-pro-rata @order-entry
  Scenario Outline: A wrong user ID is refused
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, with <wrong>
    Then S is refused
    When T sells 4 at 20.00, with <right>
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case       | contract       | wrong                  | right                 |
      | missing    | gold           | no user ID             | user ID "ABCDE123456" |
      | empty      | mini gold      | user ID ""             | user ID "ABCDE123456" |
      | too-short  | silver         | user ID "ABCDE12345"   | user ID "ABCDE123456" |
      | too-long   | mini silver    | user ID "ABCDE1234567" | user ID "ABCDE123456" |
      | hyphen     | gold options   | user ID "ABCDE-12345"  | user ID "ABCDEFGHIJK" |
      | underscore | silver options | user ID "ABCDE_12345"  | user ID "12345678901" |
      | space      | gold           | user ID "ABCDE12345 "  | user ID "ABCDE123456" |

Rule: The account is present, and has at most 10 characters

  @id-met-entry-account @MET-9.1ii @stated @priority-pro-rata @order-entry
  Scenario Outline: A wrong account is refused
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, with <wrong>
    Then S is refused
    When T sells 4 at 20.00, with <right>
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case     | contract  | wrong                 | right                |
      | missing  | gold      | no account            | account "HOUSE1"     |
      | empty    | mini gold | account ""            | account "H"          |
      | too-long | silver    | account "HOUSE123456" | account "HOUSE12345" |

Rule: The customer trade indicator is 1, 2, 3 or 4

  @id-met-entry-cti @MET-9.1iii @stated @priority-pro-rata @order-entry
  Scenario Outline: A wrong indicator is refused
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, with <wrong>
    Then S is refused
    When T sells 4 at 20.00, with <right>
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case     | contract       | wrong    | right   |
      | missing  | gold           | no CTI   | CTI "2" |
      | empty    | mini gold      | CTI ""   | CTI "3" |
      | zero     | silver         | CTI "0"  | CTI "1" |
      | five     | mini silver    | CTI "5"  | CTI "4" |
      | too-long | gold options   | CTI "12" | CTI "1" |
      | letter   | silver options | CTI "A"  | CTI "2" |

Rule: The origin code is 1 or 2

  @id-met-entry-origin @MET-9.1iv @stated @priority-pro-rata @order-entry
  Scenario Outline: A wrong origin is refused
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When S sells 4 at 20.00, with <wrong>
    Then S is refused
    When T sells 4 at 20.00, with <right>
    Then the only fill is 4 with A at 20.00
    And the only bid is A for 5 at 20.00

    Examples:
      | case     | contract       | wrong       | right      |
      | missing  | gold           | no origin   | origin "1" |
      | empty    | mini gold      | origin ""   | origin "2" |
      | zero     | silver         | origin "0"  | origin "1" |
      | three    | mini silver    | origin "3"  | origin "2" |
      | too-long | gold options   | origin "12" | origin "1" |
      | letter   | silver options | origin "C"  | origin "2" |
