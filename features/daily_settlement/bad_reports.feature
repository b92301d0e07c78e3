Feature: Reports that cannot be true
  London Notice 3192, Trading Procedure 2.2.3. The price comes from trades, bids and offers. We refuse a
  report that is none of these, and it moves neither the price nor the clock.

  @id-dsp-bad-trade @DSP-2.2.3b @interpretation @reading-impossible-report @settlement @daily-settlement
  Scenario Outline: A trade needs some lots, and cannot be in the past
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | price  | lots   | answer  |
      | 4.14.20pm | 118.10 |     10 | taken   |
      | <time>    | 118.30 | <lots> | refused |
      | 4.14.30pm | 118.30 |     10 | taken   |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.20

    Examples:
      | case     | time      | lots |
      | no-lots  | 4.14.40pm |    0 |
      | negative | 4.14.40pm |   -5 |
      | past     | 4.14.19pm |   10 |

  @id-dsp-crossed-quote @DSP-2.2.3c @interpretation @reading-impossible-report @settlement @daily-settlement
  Scenario: A bid may equal the offer, but not be above it
    Given DEC is settled as Long Gilt
    When the market reports:
      | time      | bid    | offer  | answer  |
      | 4.14.20pm | 118.10 | 118.10 | taken   |
      | 4.14.30pm | 118.31 | 118.30 | refused |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 118.10
