Feature: The settlement price under the central order book method
  London Notice 3192, Trading Procedure 2.2.3. Unless a scenario says otherwise, the day is 22 September
  2009, the tick is 0.01, a contract settles at 4.15pm, and times are London's.

Rule: One traded price in the last minute is the settlement price

  @id-dsp-one-price @DSP-2.2.3a @DSP-2.2.8 @stated @settlement @daily-settlement
  Scenario: A single lot outweighs the quotes and everything that traded earlier
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots | bid    | offer  |
      | 4.13.30pm | 118.40 |  500 |        |        |
      | 4.14.20pm | 118.11 |    1 |        |        |
      | 4.14.40pm |        |      | 118.20 | 118.24 |
    And London time reaches 4.14.59pm
    Then no price is published
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.11

  @id-dsp-one-price-many-trades @DSP-2.2.3a @stated @settlement @daily-settlement
  Scenario: Several trades at one price
    Given DEC is settled as Cocoa, with a tick of 1
    When the market reports:
      | time      | price | lots | bid  | offer |
      | 4.14.05pm |       |      | 2040 |  2050 |
      | 4.14.10pm |  2041 |    3 |      |       |
      | 4.14.50pm |  2041 |   40 |      |       |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 2041

Rule: Several traded prices give their trade-weighted average, to the nearest tick

  @id-dsp-weighted-average @DSP-2.2.3b @stated @settlement @daily-settlement
  Scenario Outline: The average is weighted by lots
    The three averages are 118.13, 118.1233 and 118.1767. None is the first, last, middle or plain
    average price.
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots     | bid    | offer  |
      | 4.14.05pm |        |          | 118.00 | 118.50 |
      | 4.14.10pm | 118.10 | <first>  |        |        |
      | 4.14.30pm | 118.30 | <second> |        |        |
      | 4.14.50pm | 118.20 | <third>  |        |        |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at <price>

    Examples:
      | case        | first | second | third | price  |
      | on-a-tick   |    80 |     10 |    10 | 118.13 |
      | rounds-down |    25 |      2 |     3 | 118.12 |
      | rounds-up   |    16 |      9 |     5 | 118.18 |

  @id-dsp-average-counts-each-trade @DSP-2.2.3b @stated @settlement @daily-settlement
  Scenario: Trades that look alike each count
    Three lots at 118.10 and one at 118.30 average 118.15.
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.10 |    1 |
      | 4.14.30pm | 118.10 |    1 |
      | 4.14.30pm | 118.10 |    1 |
      | 4.14.30pm | 118.30 |    1 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.15

  @id-dsp-months-apart @DSP-2.2.3b @DSP-2.2.3c @DSP-2.2.8 @stated @settlement @daily-settlement
  Scenario: Each month settles from its own activity, on its own tick
    December averages 99.2538, which is nearest to 99.255.
    Given DEC is settled as Euribor, with a tick of 0.005
    And MAR is settled as Euribor, with a tick of 0.005 and delivery in March 2010
    When the market reports:
      | time      | market | price  | lots | bid    | offer  |
      | 4.14.10pm | DEC    | 99.250 |  300 |        |        |
      | 4.14.20pm | MAR    |        |      | 98.990 | 99.000 |
      | 4.14.30pm | DEC    | 99.265 |  100 |        |        |
    And London time reaches 4.15.01pm
    Then the only prices published are:
      | market | settlement |
      | DEC    |     99.255 |
      | MAR    |     98.995 |

Rule: With no trade in the last minute, the price is midway between the bid and the offer

  @id-dsp-midpoint @DSP-2.2.3c @stated @settlement @daily-settlement
  Scenario: The quote that counts is the one in force at the settlement time
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots | bid    | offer  |
      | 4.13.30pm | 118.40 |  500 |        |        |
      | 4.14.10pm |        |      | 118.30 | 118.34 |
      | 4.14.59pm |        |      | 118.10 | 118.16 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13
    When the market reports:
      | time      | price  | lots | bid    | offer  |
      | 4.15.02pm |        |      | 118.50 | 118.52 |
      | 4.15.03pm | 118.50 |   10 |        |        |
    And London time reaches 5.30pm
    Then no price is published

  @id-dsp-midpoint-of-old-quote @DSP-2.2.3c @stated @settlement @daily-settlement
  Scenario: A quote from before the range is still active
    Given DEC is settled as Long Gilt
    When the market reports:
      | time   | bid    | offer  |
      | 9.00am | 118.10 | 118.16 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13

  @id-dsp-each-day-afresh @DSP-2.2.3c @DSP-2.2.8 @derived @settlement @daily-settlement
  Scenario: Yesterday's trades do not settle today
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots |
      | 4.14.30pm | 118.40 |  500 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.40
    When London time reaches 7.00am on 23 September 2009
    Then the only prices published are:
      | market | settlement     | closing |
      | DEC    | 118.40 or none |  118.40 |
    When the market reports:
      | time      | bid    | offer  |
      | 4.14.30pm | 118.10 | 118.16 |
    Then the settlement range of DEC runs from 4.13pm to 4.15pm and holds 0 lots
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13
