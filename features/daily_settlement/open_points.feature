Feature: What the notice leaves open about the price
  London Notice 3192. Contracts settle at 4.15pm and close at 6.00pm unless a scenario says otherwise.

  @id-dsp-open-window-start @DSP-3 @interpretation @reading-window-start @settlement @daily-settlement
  Scenario: A trade at the very start of the range, or of its last minute, is left out
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.13pm    | 118.50 |    5 |
      | 4.14pm    | 118.30 |   10 |
      | 4.14.30pm | 118.10 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
    And the settlement range of DEC runs from 4.13pm to 4.15pm and holds 20 lots

  @id-dsp-open-window-end @DSP-3 @interpretation @reading-window-end @settlement @daily-settlement
  Scenario: Trades at the very settlement time count
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |   10 |
      | 4.15pm    | 118.20 |   10 |
      | 4.15pm    | 118.60 |   10 |
    And London time reaches 4.15pm
    Then DEC alone settles, at 118.30

  @id-dsp-open-one-sided @DSP-2.2.3c @interpretation @reading-one-sided-book @settlement @daily-settlement
  Scenario Outline: A market with one side has no price until the exchange sets one
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | bid    | offer   |
      | 4.14.10pm | 118.10 |  118.16 |
      | 4.14.30pm |  <bid> | <offer> |
    And London time reaches 4.30pm
    Then no price is published
    And the clearing house is sent nothing
    When the exchange sets DEC to 118.12 in view of other months
    Then DEC alone settles, at 118.12

    Examples:
      | case  | bid    | offer  |
      | bid   | 118.10 |        |
      | offer |        | 118.16 |

  @id-dsp-open-empty @DSP-2.2.3c @interpretation @reading-empty-book @settlement @daily-settlement
  Scenario: An empty market has no price, though it had one yesterday
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots | bid    | offer  |
      | 4.14.10pm |        |      | 118.08 | 118.12 |
      | 4.14.30pm | 118.10 |    5 |        |        |
    And London time reaches 7.00pm
    Then the only prices published are:
      | market | settlement | closing |
      | DEC    |     118.10 |  118.10 |
    When London time reaches 7.00pm on 23 September 2009
    Then no price is published

  @id-dsp-open-fair-value @DSP-2.2.4 @interpretation @reading-fair-value @settlement @daily-settlement
  Scenario: A fair value is the close with simple interest, less dividends, to the nearest tick
    146 days are two fifths of a year, so the interest is 2% of 5,000. The result is 5,069.996.
    Given DEC is settled as an index future
    When the official close for DEC is 5000.00, with interest at 5% for 146 days and dividends of 30.004
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 5070.00

  @id-dsp-open-closing-price @DSP-2.2.9 @interpretation @reading-closing-price @settlement @daily-settlement
  Scenario: The closing price is the last trade, or else the midpoint, or else the settlement price
    Given DEC is settled as Long Gilt
    And MAR is settled as Long Gilt, with delivery in March 2010
    And JUN is settled as Long Gilt, with delivery in June 2010
    When the market reports:
      | time   | market | price  | lots | bid    | offer  |
      | 3.00pm | DEC    | 118.90 |    5 |        |        |
      | 4.00pm | DEC    | 118.30 |    5 |        |        |
      | 4.10pm | DEC    |        |      | 118.10 | 118.16 |
      | 4.10pm | MAR    |        |      | 117.10 | 117.16 |
      | 4.10pm | JUN    |        |      | 116.10 | 116.16 |
    And London time reaches 4.15.01pm
    Then the only prices published are:
      | market | settlement |
      | DEC    |     118.13 |
      | MAR    |     117.13 |
      | JUN    |     116.13 |
    When the market reports:
      | time   | market | bid    | offer  |
      | 5.00pm | MAR    | 117.20 | 117.26 |
      | 5.00pm | JUN    |        |        |
    And London time reaches 6.00pm
    Then the only prices published are:
      | market | closing |
      | DEC    |  118.30 |
      | MAR    |  117.23 |
      | JUN    |  116.13 |

  @id-dsp-open-closing-after-hours @DSP-2.2.9 @interpretation @reading-closing-after-hours @settlement @daily-settlement
  Scenario Outline: A contract that settles at or after its close has no closing price
    Given DEC is settled as Cocoa, with a tick of 1 and a close at <close>
    When the market reports:
      | time   | bid  | offer |
      | 4.00pm | 2040 |  2044 |
    And London time reaches 11.00pm
    Then DEC alone settles, at 2042

    Examples:
      | case  | close  |
      | at    | 4.15pm |
      | after | 4.10pm |
