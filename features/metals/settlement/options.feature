Feature: Settlement of the metals options
  NYSE Liffe Notice 1/2008, paragraphs 14.1 and 14.5. The notice does not describe its model, so these
  scenarios ask only what any model must give.

Rule: Options settle from their own future's settlement price, and are published with it

  @id-met-options-follow-future @MET-14.5 @MET-14.1 @derived @settlement @metals-settlement @options-settlement
  Scenario: With no volatility and no interest, an option is worth what exercise would pay
    A worthless option may settle at one tick.
    Given GOLD is settled as gold
    And GOLDFEB is settled as gold, with delivery in February 2009
    And SILVER is settled as silver
    And these options on GOLD are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | C780   | call  |    780 | 0%         |
      | P780   | put   |    780 | 0%         |
      | C830   | call  |    830 | 0%         |
      | P830   | put   |    830 | 0%         |
    And these options on GOLDFEB are settled, expiring on 27 January 2009, with interest at 0%:
      | market | right | strike | volatility |
      | FEB780 | call  |    780 | 0%         |
    And these options on SILVER are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | C10    | call  |     10 | 0%         |
    When the market reports:
      | time   | market  | price  | lots | bid    | offer  |
      | 1.00pm | GOLD    | 790.00 |    5 |        |        |
      | 1.10pm | GOLD    |        |      | 799.00 | 801.00 |
      | 1.10pm | GOLDFEB |        |      | 804.00 | 806.00 |
      | 1.10pm | SILVER  |        |      |  11.00 |  11.04 |
    And the clock reaches 1.25.01pm
    Then the only prices published are:
      | market | settlement |
      | SILVER |      11.02 |
      | C10    |       1.02 |
    When the clock reaches 1.30.01pm
    Then the only prices published are:
      | market  | settlement   |
      | GOLD    | 800.00       |
      | C780    | 20.00        |
      | P780    | 0.00 to 0.01 |
      | C830    | 0.00 to 0.01 |
      | P830    | 30.00        |
      | GOLDFEB | 805.00       |
      | FEB780  | 25.00        |

  @id-met-options-curve @MET-14.5 @derived @settlement @metals-settlement @options-settlement
  Scenario: With volatility, the curve leaves nobody a sure profit
    Each option is worth more than exercise would pay, and less than it could ever deliver.
    Given DEC is settled as gold, with a tick of 0.1
    And these options on DEC are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | C700   | call  |    700 | 30%        |
      | C800   | call  |    800 | 30%        |
      | C900   | call  |    900 | 30%        |
      | P700   | put   |    700 | 30%        |
      | P800   | put   |    800 | 30%        |
      | P900   | put   |    900 | 30%        |
    When the market reports:
      | time   | bid    | offer  |
      | 1.00pm | 799.00 | 801.00 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement     |
      | DEC    | 800.0          |
      | C700   | 100.1 to 800.0 |
      | C800   | 0.2 to 800.0   |
      | C900   | 0.2 to 800.0   |
      | P700   | 0.2 to 700.0   |
      | P800   | 0.2 to 800.0   |
      | P900   | 100.1 to 900.0 |
    And the options on DEC leave no arbitrage of more than a tick

Rule: The exchange may adjust the curve to the option market

  @id-met-options-adjusted @MET-14.5 @stated @settlement @metals-settlement @options-settlement
  Scenario Outline: An adjusted price is published, and the future's stays
    The notice adjusts first and then publishes. An engine that publishes the model's price and then
    amends it passes too.
    Given DEC is settled as <metal>
    And these options on DEC are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | CALL   | call  |     18 | 0%         |
    When the market reports:
      | time   | bid   | offer |
      | 1.00pm | 19.00 | 21.00 |
    And the exchange sets CALL to 2.35 in view of option bids and offers, before or after publication at <time>
    Then the settlement prices end as:
      | market | settlement | calculated |
      | DEC    |      20.00 |            |
      | CALL   |       2.35 |       2.00 |

    Examples:
      | case   | metal  | time   |
      | gold   | gold   | 1.30pm |
      | silver | silver | 1.25pm |
