Feature: The official closing price method
  London Notice 3192, Trading Procedures 2.2.1 and 2.2.4. The notice gives no formula for a fair value,
  so these scenarios ask only what any formula must give.

Rule: Each contract settles by one method alone

  @id-dsp-two-methods @DSP-2.2.1 @DSP-1 @DSP-2.2.4 @stated @settlement @daily-settlement
  Scenario Outline: Two markets with the same activity and the same official close
    With nothing to pay or earn before expiry, the fair value is the close. The change of 21 September
    leaves that method alone.
    Given BOOK is settled as FTSE 100 on <day>, with a tick of 0.5
    And CLOSE is settled as <contract>, with a tick of 0.5
    When the market reports:
      | time      | market | price  | lots |
      | 4.14.40pm | BOOK   | 5100.0 |   10 |
      | 4.14.40pm | CLOSE  | 5100.0 |   10 |
    And the official close for BOOK is 5080.0
    Then the report is taken or refused
    When the official close for CLOSE is 5080.0
    And London time reaches 4.15.01pm
    Then the only prices published are:
      | market | settlement |
      | BOOK   |     5100.0 |
      | CLOSE  |     5080.0 |

    Examples:
      | case         | contract        | day               |
      | stock-before | a stock future  | 18 September 2009 |
      | stock-after  | a stock future  | 21 September 2009 |
      | index-before | an index future | 18 September 2009 |
      | index-after  | an index future | 21 September 2009 |

  @id-dsp-open-unused-close @DSP-2.2.1 @interpretation @reading-unused-close @settlement @daily-settlement
  Scenario: A close for a contract that settles from its order book is taken without complaint
    Given DEC is settled as FTSE 100, with a tick of 0.5
    When the official close for DEC is 5080.0
    Then no price is published

Rule: The price is a fair value from the official close

  @id-dsp-fair-value @DSP-2.2.4 @derived @settlement @daily-settlement
  Scenario Outline: Interest adds to the close, and dividends take from it
    Interest at 5% on 5,000 for 146 days is about 100. The bounds allow for any day count and
    compounding, and for interest on the dividends.
    Given DEC is settled as an index future, with a tick of 0.5
    When the official close for DEC is 5000.0, with interest at <rate> for <days> days and dividends of <dividends>
    And London time reaches 4.15.01pm
    Then DEC alone settles, at <price>

    Examples:
      | case       | rate | days | dividends | price            |
      | interest   | 5%   |  146 |         0 | 5097.0 to 5103.0 |
      | dividends  | 0%   |  146 |        30 | 4970.0           |
      | both       | 5%   |  146 |        30 | 5066.0 to 5073.0 |
      | expiry-day | 5%   |    0 |         0 | 5000.0           |

  @id-dsp-corrected-close @DSP-2.2.4 @derived @settlement @daily-settlement
  Scenario: A corrected close replaces the first
    Given DEC is settled as an index future, with a tick of 0.5
    When the official close for DEC is 4000.00
    And the official close for DEC is 5000.50
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 5000.5

Rule: With no official close, the exchange sets a fair value itself

  @id-dsp-no-official-close @DSP-2.2.4-missing @stated @settlement @daily-settlement
  Scenario: The exchange's own value is published and sent to the clearing house
    Given DEC is settled as a stock future
    When London time reaches 4.16pm
    And the exchange sets DEC to 12.34 in view of cash market values
    Then DEC alone settles, at 12.34
    And in due course the clearing house is sent 12.34 for DEC

  @id-dsp-open-missing-close @DSP-2.2.4-missing @interpretation @reading-missing-close @settlement @daily-settlement
  Scenario: Neither yesterday's close nor today's trades stand in for a missing close
    Given DEC is settled as a stock future
    When the official close for DEC is 12.00
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 12.00
    When London time reaches 7.00am on 23 September 2009
    Then the only prices published are:
      | market | closing |
      | DEC    |   12.00 |
    When the market reports:
      | time      | price | lots | bid   | offer |
      | 4.14.20pm |       |      | 12.40 | 12.60 |
      | 4.14.30pm | 12.50 |   10 |       |       |
    And London time reaches 4.30pm
    Then no price is published
    And the clearing house is sent nothing
    When the exchange sets DEC to 12.34 in view of cash market values
    Then DEC alone settles, at 12.34
    When London time reaches 4.34.59pm
    Then the clearing house is sent nothing
