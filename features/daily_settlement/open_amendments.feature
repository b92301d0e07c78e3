Feature: What the notice leaves open about amendments
  London Notice 3192, Trading Procedures 2.2.5 to 2.2.7.

  @id-dsp-open-five-minutes @DSP-2.2.5 @DSP-2.2.7 @interpretation @reading-clearing-time @reading-review-periods @settlement @daily-settlement
  Scenario: A price that nobody amends is sent after exactly five minutes
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 4.20pm
    Then the clearing house is sent 118.10 for DEC

  @id-dsp-open-three-minutes @DSP-2.2.6 @interpretation @reading-clearing-time @reading-review-periods @reading-further-revision @settlement @daily-settlement
  Scenario: The three minutes run from the first revision, and no longer
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 4.19pm
    And the exchange sets DEC to 118.20 in view of other months
    Then DEC alone settles, at 118.20
    When London time reaches 4.21pm
    And the exchange sets DEC to 118.18 in view of other months
    Then DEC alone settles, at 118.18
    When London time reaches 4.22pm
    Then the clearing house is sent 118.18 for DEC
    When London time reaches 5.30pm
    Then the clearing house is sent nothing

  @id-dsp-open-clearing-time @DSP-2.2.7 @interpretation @reading-clearing-time @settlement @daily-settlement
  Scenario: The price is sent without waiting for the close
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 5.30pm
    Then the clearing house is sent 118.10 for DEC

  @id-dsp-open-too-early @DSP-2.2.5 @interpretation @reading-untimely-amendment @settlement @daily-settlement
  Scenario: There is nothing to amend before the settlement time
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And the exchange sets DEC to 118.20 in view of other months
    Then the exchange's price is refused
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When the exchange sets DEC to 118.20 in view of other months
    Then DEC alone settles, at 118.20

  @id-dsp-open-too-late @DSP-2.2.7-amend @interpretation @reading-clearing-time @reading-untimely-amendment @settlement @daily-settlement
  Scenario: Once a price has been sent, only an objection reopens it
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When London time reaches 5.30pm
    Then the clearing house is sent 118.10 for DEC
    When the exchange sets DEC to 118.20 in view of other months
    Then the exchange's price is refused
    When the exchange sets DEC to 118.20 in view of the clearing house's objection
    Then DEC alone settles, at 118.20
    And the clearing house is sent 118.20 for DEC

  @id-dsp-open-off-tick @DSP-2.2.5 @interpretation @reading-off-tick-amendment @settlement @daily-settlement
  Scenario: The exchange's own price must be on a tick
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    When the exchange sets DEC to 118.205 in view of other months
    Then the exchange's price is refused
    When the exchange sets DEC to 118.200 in view of other months
    Then DEC alone settles, at 118.20
