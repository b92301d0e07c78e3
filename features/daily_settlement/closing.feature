Feature: Closing prices in London
  London Notice 3192, Trading Procedure 2.2.9. The calculation is in another part of the procedures, so
  any price at which the market stood as it closed will do.

  @id-dsp-closing-price @DSP-2.2.9 @stated @settlement @daily-settlement
  Scenario Outline: Each month gets a closing price at the close, as well as its settlement price
    Given DEC is settled as Long Gilt, with a close at <close>
    And MAR is settled as Long Gilt, with a close at <close> and delivery in March 2010
    When the market reports:
      | time      | market | price  | lots | bid    | offer  |
      | 4.14.20pm | MAR    |        |      | 117.00 | 117.04 |
      | 4.14.30pm | DEC    | 118.10 |   10 |        |        |
    And London time reaches 4.15.01pm
    Then the only prices published are:
      | market | settlement |
      | DEC    |     118.10 |
      | MAR    |     117.02 |
    When the market reports:
      | time     | market | price  | lots | bid    | offer  |
      | 4.30pm   | MAR    |        |      | 117.40 | 117.44 |
      | 4.30pm   | DEC    |        |      | 118.48 | 118.52 |
      | <before> | DEC    | 118.50 |   10 |        |        |
    And London time reaches <before>
    Then no price is published
    When London time reaches <after>
    Then the only prices published are:
      | market | closing          |
      | DEC    | 118.48 to 118.52 |
      | MAR    | 117.40 to 117.44 |

    Examples:
      | case | close  | before    | after     |
      | six  | 6.00pm | 5.59.59pm | 6.00.01pm |
      | nine | 9.00pm | 8.59.59pm | 9.00.01pm |
