Feature: Rounding a settlement price
  London Notice 3192, Trading Procedure 2.2.3. A result goes to the nearest tick. Where two are equally
  near, the contract's specification decides; those are not public, so each scenario names the
  convention.

  @id-dsp-half-tick @DSP-2.2.3-round @stated @settlement @daily-settlement
  Scenario Outline: An exact half tick follows the contract's convention
    AVG settles from two trades and MID from its quotes. Binary floating point can put the halves above
    118.10, 118.13 and 118.19 a little too low.
    Given AVG is settled as Long Gilt, with half ticks rounded <way>
    And MID is settled as Long Gilt, with half ticks rounded <way> and delivery in March 2010
    When the market reports:
      | time      | market | price  | lots | bid   | offer  |
      | 4.14.10pm | AVG    | <low>  |    3 |       |        |
      | 4.14.20pm | AVG    | <high> |    3 |       |        |
      | 4.14.30pm | MID    |        |      | <low> | <high> |
    And London time reaches 4.15.01pm
    Then the only prices published are:
      | market | settlement |
      | AVG    | <price>    |
      | MID    | <price>    |

    Examples:
      | case          | way     | low    | high   | price  |
      | up-from-even  | up      | 118.10 | 118.11 | 118.11 |
      | up-from-odd   | up      | 118.13 | 118.14 | 118.14 |
      | up-in-doubles | up      | 118.19 | 118.20 | 118.20 |
      | down-to-even  | down    | 118.10 | 118.11 | 118.10 |
      | down-to-odd   | down    | 118.13 | 118.14 | 118.13 |
      | even-below    | to even | 118.10 | 118.11 | 118.10 |
      | even-above    | to even | 118.13 | 118.14 | 118.14 |

  @id-dsp-nearly-half-tick @DSP-2.2.3-round @DSP-2.2.3b @derived @settlement @daily-settlement
  Scenario Outline: A hair from half a tick, the nearest tick wins over the convention
    So the average must not be rounded to some number of places first.
    Given DEC is settled as Euribor, with a tick of 0.005 and half ticks rounded <way>
    When the market reports:
      | time      | price  | lots   |
      | 4.14.10pm | 99.250 | <low>  |
      | 4.14.20pm | 99.255 | <high> |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at <price>

    Examples:
      | case       | way  | low   | high  | price  |
      | just-below | up   | 50000 | 49999 | 99.250 |
      | just-above | down | 49999 | 50000 | 99.255 |

  @id-dsp-rounding-coarse-tick @DSP-2.2.3-round @DSP-2.2.3c @stated @settlement @daily-settlement
  Scenario Outline: The tick need not be a power of ten
    The midpoint is 5,100.75.
    Given DEC is settled as FTSE 100, with a tick of 0.5 and half ticks rounded <way>
    When the market reports:
      | time      | bid    | offer  |
      | 4.14.10pm | 5100.0 | 5101.5 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at <price>

    Examples:
      | case | way  | price  |
      | up   | up   | 5101.0 |
      | down | down | 5100.5 |
