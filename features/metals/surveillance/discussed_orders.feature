Feature: Pre-discussed trades, judged as the orders arrive
  NYSE Liffe Notice 1/2008, paragraph 12.1, for an engine that times the orders by its own clock. It may
  refuse an order that breaks a condition, or take it and report the breach. Each breach follows the
  same trade done properly.

Rule: A customer must have consented

  @id-met-talk-live-consent @MET-12.1i @stated @priority-pro-rata @discussed-orders
  Scenario Outline: An order without consent is caught
    Given gold
    When A, the first party, buys 5 at 800.00 for a customer who consents
    And 30 seconds pass
    And B, the second party, sells 5 at 800.00 for a customer who consents
    Then the only fill is 5 with A at 800.00
    And the pre-discussed trade is permitted
    When C, the first party, buys 5 at 800.00 for a customer who <first>
    And 30 seconds pass
    And D, the second party, sells 5 at 800.00 for a customer who <second>
    Then the pre-discussed trade is not permitted

    Examples:
      | case   | first            | second        |
      | first  | does not consent | consents      |
      | second | consents         | was not asked |

Rule: The orders are at least 5 seconds apart in futures, and 15 in options

  @id-met-talk-live-gap @MET-12.1iii @stated @priority-pro-rata @discussed-orders @both-sides
  Scenario Outline: A second order that comes one second early is caught
    Given <contract>
    When A, the first party, buys 5 at 20.00 for a customer who consents
    And <wait> seconds pass
    And B, the second party, sells 5 at 20.00 for its own account
    Then the only fill is 5 with A at 20.00
    And the pre-discussed trade is permitted
    When C, the first party, buys 5 at 20.00 for a customer who consents
    And <too short> seconds pass
    And D, the second party, sells 5 at 20.00 for its own account
    Then the pre-discussed trade is not permitted

    Examples:
      | case           | contract       | wait | too short |
      | gold           | gold           |    5 |         4 |
      | mini-silver    | mini silver    |    5 |         4 |
      | gold-options   | gold options   |   15 |        14 |
      | silver-options | silver options |   15 |        14 |

  @id-met-talk-live-open-market @MET-12.1iii @derived @priority-pro-rata @discussed-orders @both-sides
  Scenario: Anyone may trade with the first order during the wait
    The wait binds only the second party, and another's trade does not restart it.
    Given gold
    When A, the first party, buys 5 at 800.00 for a customer who consents
    And 2 seconds pass
    And S sells 3 at 800.00
    Then the only fill is 3 with A at 800.00
    When 3 seconds pass
    And B, the second party, sells 5 at 800.00 for a customer who consents
    Then the only fill is 2 with A at 800.00
    And the pre-discussed trade is permitted
    And the only offer is B for 3 at 800.00

Rule: The first party's order goes in first

  @id-met-talk-live-order @MET-12.1iv @stated @priority-pro-rata @discussed-orders @both-sides
  Scenario: A second party that goes first is caught
    Given silver
    When A, the first party, buys 5 at 20.00 for a customer who consents
    And 30 seconds pass
    And B, the second party, sells 5 at 20.00 for a customer who consents
    Then the only fill is 5 with A at 20.00
    And the pre-discussed trade is permitted
    When D, the second party, sells 5 at 20.00 for a customer who consents
    And 30 seconds pass
    And C, the first party, buys 5 at 20.00 for a customer who consents
    Then the pre-discussed trade is not permitted

  @id-met-talk-live-first-alone @MET-12.1iv @derived @priority-pro-rata @discussed-orders
  Scenario: The first party's order breaks no rule while it waits
    It has to go in alone, so there is nothing to object to yet.
    Given silver
    When A, the first party, buys 5 at 20.00 for a customer who consents
    Then the pre-discussed trade is permitted
    And the only bid is A for 5 at 20.00
