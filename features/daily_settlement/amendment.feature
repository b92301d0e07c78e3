Feature: Amending a settlement price, and sending it to the clearing house
  London Notice 3192, Trading Procedures 2.2.5 to 2.2.8. Five and three minutes are minimums; we assume
  only that an engine's own periods are over within an hour.

Rule: A displayed price stays open for five minutes or more

  @id-dsp-five-minutes @DSP-2.2.5 @DSP-2.2.8 @stated @settlement @daily-settlement
  Scenario: An amendment in the last second is taken and displayed
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    And the clearing house is sent nothing
    When London time reaches 4.19.59pm
    Then the clearing house is sent nothing
    When the exchange sets DEC to 118.20 in view of the day's activity
    Then DEC alone settles, at 118.20
    And the clearing house is sent nothing

  @id-dsp-early-revision @DSP-2.2.5 @derived @settlement @daily-settlement
  Scenario: An early revision does not cut the five minutes short
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When the exchange sets DEC to 118.20 in view of the day's activity
    Then DEC alone settles, at 118.20
    When London time reaches 4.19.59pm
    Then the clearing house is sent nothing
    When the exchange sets DEC to 118.15 in view of the day's activity
    Then DEC alone settles, at 118.15

Rule: A revised price stays open for three minutes or more

  @id-dsp-three-minutes @DSP-2.2.6 @DSP-2.2.7 @stated @settlement @daily-settlement
  Scenario: A further revision in the last second is displayed, and is the one that is sent
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 4.19.59pm
    And the exchange sets DEC to 118.20 in view of the day's activity
    Then DEC alone settles, at 118.20
    When London time reaches 4.22.58pm
    Then the clearing house is sent nothing
    When the exchange sets DEC to 118.18 in view of the day's activity
    Then DEC alone settles, at 118.18
    When London time reaches 5.30pm
    Then no price is published
    And the clearing house is sent 118.18 for DEC

  @id-dsp-three-minutes-each-day @DSP-2.2.6 @derived @settlement @daily-settlement
  Scenario: Yesterday's revision does not use up today's three minutes
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When the exchange sets DEC to 118.20 in view of the day's activity
    Then DEC alone settles, at 118.20
    When London time reaches 7.00am on 23 September 2009
    Then the only prices published are:
      | market | closing          |
      | DEC    | 118.10 to 118.20 |
    And the clearing house is sent 118.20 for DEC
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.30 |   10 |
    And London time reaches 4.19.59pm
    Then DEC alone settles, at 118.30
    When the exchange sets DEC to 118.40 in view of the day's activity
    Then DEC alone settles, at 118.40
    When London time reaches 4.22.58pm
    Then the clearing house is sent nothing

Rule: The prices go to the clearing house

  @id-dsp-transmitted @DSP-2.2.7 @stated @settlement @daily-settlement
  Scenario: A price that nobody amends is sent as it stands
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 5.30pm
    Then no price is published
    And the clearing house is sent 118.10 for DEC

  @id-dsp-clearing-house-objects @DSP-2.2.7-amend @DSP-2.2.8 @stated @settlement @daily-settlement
  Scenario: After an objection, the amended price is published and sent
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 5.30pm
    Then the clearing house is sent 118.10 for DEC
    When the exchange sets DEC to 118.25 in view of the clearing house's objection
    Then DEC alone settles, at 118.25
    And the clearing house is sent 118.25 for DEC

Rule: The exchange may overrule the calculation
  The price that it chooses is its own affair. It must be taken, published and sent.

  @id-dsp-override-day @DSP-2.2.2-day @stated @settlement @daily-settlement
  Scenario: One stray lot is not a fair reflection of the day
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 11.00am   | 118.10 |  900 |
      | 4.14.30pm | 119.50 |    1 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 119.50
    When the exchange sets DEC to 118.10 in view of the day's activity
    Then DEC alone settles, at 118.10
    When London time reaches 5.30pm
    Then the clearing house is sent 118.10 for DEC

  @id-dsp-override-criteria @DSP-2.2.3def @stated @settlement @daily-settlement
  Scenario Outline: Spreads, other months and related markets may be taken into account
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When the exchange sets DEC to <price> in view of <grounds>
    Then DEC alone settles, at <price>
    When London time reaches 5.30pm
    Then the clearing house is sent <price> for DEC

    Examples:
      | case | grounds           | price  |
      | d    | spread quotations | 118.12 |
      | e    | other months      | 118.05 |
      | f    | a related market  | 118.60 |
