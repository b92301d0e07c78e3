Feature: Amending a settlement price, and sending it to the clearing house
  London Notice 3192, Trading Procedures 2.2.5 to 2.2.8. Five and three minutes are minimums, and no
  time is set for the clearing house. We assume only that a price is sent before the next one is due.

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
    And in due course the clearing house is sent 118.18 for DEC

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
    When London time reaches 4.14pm on 23 September 2009
    Then the only prices published are:
      | market | settlement     | closing          |
      | DEC    | 118.20 or none | 118.10 to 118.20 |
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
    And in due course the clearing house is sent 118.10 for DEC

  @id-dsp-transmitted-midpoint @DSP-2.2.7 @stated @settlement @daily-settlement
  Scenario: A midpoint is sent, whatever trades afterwards
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | bid    | offer  |
      | 4.14.30pm | 118.10 | 118.16 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13
    When the market reports:
      | time      | price  | lots | bid    | offer  |
      | 4.15.02pm |        |      | 118.50 | 118.52 |
      | 4.15.03pm | 118.50 |   10 |        |        |
    Then in due course the clearing house is sent 118.13 for DEC

  @id-dsp-transmitted-fair-value @DSP-2.2.7 @stated @settlement @daily-settlement
  Scenario: A fair value is sent, and not the close that it came from
    Given DEC is settled as an index future, with a tick of 0.5
    When the official close for DEC is 5000.0, with interest at 0% for 146 days and dividends of 30
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 4970.0
    And in due course the clearing house is sent 4970.0 for DEC

  @id-dsp-clearing-house-objects @DSP-2.2.7-amend @DSP-2.2.8 @stated @settlement @daily-settlement
  Scenario: After an objection, the amended price is published and sent
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    And in due course the clearing house is sent 118.10 for DEC
    When the exchange sets DEC to 118.25 in view of the clearing house's objection
    Then DEC alone settles, at 118.25
    And in due course the clearing house is sent 118.25 for DEC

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
    And in due course the clearing house is sent 118.10 for DEC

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
    And in due course the clearing house is sent <price> for DEC

    Examples:
      | case | grounds           | price  |
      | d    | spread quotations | 118.12 |
      | e    | other months      | 118.05 |
      | f    | a related market  | 118.60 |
