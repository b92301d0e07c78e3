Feature: What the notice leaves open about metals settlement
  NYSE Liffe Notice 1/2008, paragraph 14.

  @id-met-open-half-tick @MET-14.3 @interpretation @reading-metals-half-tick @settlement @metals-settlement
  Scenario: A midpoint between two ticks goes to the higher
    Given DEC is settled as gold, with a tick of 0.1
    When the market reports:
      | time   | bid   | offer |
      | 1.00pm | 800.0 | 800.1 |
    And the clock reaches 1.30.01pm
    Then DEC alone settles, at 800.1

  @id-met-open-one-sided @MET-14.3 @interpretation @reading-one-sided-book @settlement @metals-settlement @settlement-from-book @priority-pro-rata
  Scenario Outline: A book with one side settles neither size, until the exchange sets a price
    Given gold
    And FULL is settled as gold, with the book of L
    And MINI is settled as mini gold
    And these <side>, in order of entry:
      | order | price  | lots |
      | A     | 800.00 |    5 |
    When the clock reaches 1.30.01pm
    Then no price is published
    When the exchange sets MINI to 800.50 in view of a related market
    Then MINI alone settles, at 800.50

    Examples:
      | case   | side   |
      | bids   | bids   |
      | offers | offers |

  @id-met-open-adjustment @MET-14.3-regard @MET-14.5 @interpretation @reading-metals-adjustment @settlement @metals-settlement
  Scenario: The calculated price is published, and the exchange can then amend it
    Given DEC is settled as gold
    When the market reports:
      | time   | bid    | offer  |
      | 1.00pm | 800.00 | 800.40 |
    And the clock reaches 1.30.01pm
    Then DEC alone settles, at 800.20
    When the exchange sets DEC to 800.30 in view of other months
    Then DEC alone settles, at 800.30

  @id-met-open-amended-future @MET-14.3-regard @MET-14.5 @interpretation @reading-metals-adjustment @reading-amended-future @settlement @metals-settlement @options-settlement
  Scenario: The mini and the options follow an amended future
    Given FULL is settled as gold
    And MINI is settled as mini gold
    And these options on FULL are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | CALL   | call  |    780 | 0%         |
    When the market reports:
      | time   | bid    | offer  |
      | 1.00pm | 799.00 | 801.00 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement |
      | FULL   |     800.00 |
      | MINI   |     800.00 |
      | CALL   |      20.00 |
    When the exchange sets FULL to 803.00 in view of other months
    Then the only prices published are:
      | market | settlement |
      | FULL   |     803.00 |
      | MINI   |     803.00 |
      | CALL   |      23.00 |

  @id-met-open-early-close @MET-14.3 @MET-14.4 @interpretation @reading-early-close-settlement @settlement @metals-settlement
  Scenario Outline: A day that closes at 1.00pm settles then
    Given DEC is settled as <metal> on 28 November 2008
    When the market reports:
      | time       | bid   | offer |
      | 12.59.59pm | 20.00 | 20.04 |
    And the clock reaches 1.00pm
    Then the only prices published are:
      | market | settlement | closing       |
      | DEC    |      20.02 | 20.02 or none |

    Examples:
      | case   | metal  |
      | gold   | gold   |
      | silver | silver |

  @id-met-open-black-76 @MET-14.5 @interpretation @reading-option-model @settlement @metals-settlement @options-settlement
  Scenario: Options are priced by Black 76
    Expiry is 66 days away. The last three are so far from the money that only the discount, or a high
    volatility, shows.
    Given DEC is settled as gold
    And these options on DEC are settled, expiring on 20 November 2008, with interest at 2%:
      | market | right | strike | volatility | tick     |
      | C700   | call  |    700 | 30%        |      0.1 |
      | P700   | put   |    700 | 30%        |      0.1 |
      | C800   | call  |    800 | 30%        | 0.000001 |
      | C900   | call  |    900 | 30%        |      0.1 |
      | P900   | put   |    900 | 30%        |      0.1 |
      | C400   | call  |    400 | 1%         |      0.1 |
      | P1200  | put   |   1200 | 1%         |      0.1 |
      | C1200  | call  |   1200 | 60%        |      0.1 |
    When the market reports:
      | time   | bid    | offer  |
      | 1.00pm | 799.00 | 801.00 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement |
      | DEC    |     800.00 |
      | C700   |      106.9 |
      | P700   |        7.2 |
      | C800   |  40.539822 |
      | C900   |       10.4 |
      | P900   |      110.0 |
      | C400   |      398.6 |
      | P1200  |      398.6 |
      | C1200  |        5.9 |

  @id-met-open-expiry @MET-14.5 @interpretation @reading-option-model @settlement @metals-settlement @options-settlement
  Scenario: Time value is gone on the day of expiry, and the option itself the day after
    Given DEC is settled as gold
    And these options on DEC are settled, expiring on 16 September 2008, with interest at 2%:
      | market   | right | strike | volatility |
      | TOMORROW | call  |    790 | 30%        |
    And these options on DEC are settled, expiring on 15 September 2008, with interest at 2%:
      | market | right | strike | volatility |
      | TODAY  | call  |    790 | 30%        |
    And these options on DEC are settled, expiring on 12 September 2008, with interest at 2%:
      | market | right | strike | volatility |
      | GONE   | call  |    790 | 30%        |
    When the market reports:
      | time   | bid    | offer  |
      | 1.00pm | 799.00 | 801.00 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market   | settlement |
      | DEC      |     800.00 |
      | TOMORROW |      11.50 |
      | TODAY    |      10.00 |

  @id-met-open-closing-price @MET-14.2 @interpretation @reading-closing-price @settlement @metals-settlement @settlement-from-book @sessions @priority-pro-rata
  Scenario: The closing price is the last trade, or else the midpoint before day orders expire
    Given gold
    And another market, M, in mini gold
    And FULL is settled as gold, with the book of L
    And MINI is settled as mini gold, with the book of M
    And these bids, in order of entry:
      | order | price  | lots | terms |
      | A     | 800.00 |    9 |       |
      | B     | 801.00 |    5 | in M  |
    And these offers, in order of entry:
      | order | price  | lots | terms |
      | C     | 800.40 |    5 |       |
      | D     | 801.40 |    5 | in M  |
    When S sells 4 at 800.00
    Then the only fill is 4 with A at 800.00
    When the clock reaches 5.30pm
    Then the only prices published are:
      | market | settlement | closing |
      | FULL   |     800.20 |  800.00 |
      | MINI   |     800.20 |  801.20 |
    And 5 lots of A expire
    And 5 lots of B expire
    And 5 lots of C expire
    And 5 lots of D expire
