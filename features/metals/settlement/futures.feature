Feature: Settlement of the metals futures
  NYSE Liffe Notice 1/2008, paragraphs 14.1, 14.3 and 14.4. Times are New York's, and the day is 15
  September 2008 unless a scenario says otherwise.

Rule: Gold settles midway between its best bid and offer at 1.30pm, and silver at 1.25pm

  @id-met-gold-settles @MET-14.3 @MET-14.1 @stated @settlement @metals-settlement
  Scenario Outline: Gold and mini gold take the 100 oz midpoint, whatever has traded
    The mini's own quotes play no part. The clocks go back on 2 November.
    Given FULL is settled as gold on <day>, with a tick of 0.1
    And MINI is settled as mini gold, with a tick of 0.1
    When the market reports:
      | time      | market | price | lots | bid   | offer |
      | 1.20pm    | FULL   |       |      | 790.0 | 790.4 |
      | 1.29.30pm | MINI   |       |      | 805.0 | 806.0 |
      | 1.29.45pm | FULL   | 790.4 |  200 |       |       |
      | 1.29.59pm | FULL   |       |      | 800.2 | 800.8 |
    And the clock reaches 1.29.59pm
    Then no price is published
    When the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement |
      | FULL   |      800.5 |
      | MINI   |      800.5 |

    Examples:
      | case   | day             |
      | summer | 31 October 2008 |
      | winter | 3 November 2008 |

  @id-met-silver-settles @MET-14.4 @MET-14.1 @stated @settlement @metals-settlement
  Scenario Outline: Silver and mini silver take the 5,000 oz midpoint, whatever has traded
    Given FULL is settled as silver on <day>, with a tick of 0.001
    And MINI is settled as mini silver, with a tick of 0.001
    When the market reports:
      | time      | market | price  | lots | bid    | offer  |
      | 1.20pm    | FULL   |        |      | 10.900 | 10.910 |
      | 1.24.30pm | MINI   |        |      | 11.100 | 11.120 |
      | 1.24.45pm | FULL   | 10.910 |  200 |        |        |
      | 1.24.59pm | FULL   |        |      | 11.001 | 11.013 |
    And the clock reaches 1.24.59pm
    Then no price is published
    When the clock reaches 1.25.01pm
    Then the only prices published are:
      | market | settlement |
      | FULL   |     11.007 |
      | MINI   |     11.007 |

    Examples:
      | case   | day             |
      | summer | 31 October 2008 |
      | winter | 3 November 2008 |

  @id-met-months-settle-apart @MET-14.3 @MET-14.4 @stated @settlement @metals-settlement
  Scenario: Each mini follows its own metal and its own month
    Given GOLD is settled as gold
    And MINIGOLD is settled as mini gold
    And GOLDFEB is settled as gold, with delivery in February 2009
    And MINIFEB is settled as mini gold, with delivery in February 2009
    And SILVER is settled as silver
    And MINISILVER is settled as mini silver
    When the market reports:
      | time   | market  | bid    | offer  |
      | 1.00pm | GOLD    | 800.00 | 800.40 |
      | 1.00pm | GOLDFEB | 805.00 | 805.60 |
      | 1.00pm | SILVER  |  11.00 |  11.02 |
    And the clock reaches 1.25.01pm
    Then the only prices published are:
      | market     | settlement |
      | SILVER     |      11.01 |
      | MINISILVER |      11.01 |
    When the market reports:
      | time   | market | bid    | offer  |
      | 1.27pm | SILVER |  11.50 |  11.52 |
      | 1.27pm | GOLD   | 801.00 | 801.40 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market   | settlement |
      | GOLD     |     801.20 |
      | MINIGOLD |     801.20 |
      | GOLDFEB  |     805.30 |
      | MINIFEB  |     805.30 |

  @id-met-evening-quote-settles @MET-14.3 @derived @settlement @metals-settlement
  Scenario Outline: A quote from the evening before is still the best at 1.30pm
    The evening belongs to the next day's session. A system that starts after 1.30pm has nothing to
    publish until then.
    Given DEC is settled as gold
    And the time is <start>
    When the market reports:
      | time   | bid    | offer  |
      | 7.20pm | 800.00 | 800.40 |
    And the clock reaches 1.30.01pm on 16 September 2008
    Then DEC alone settles, at 800.20

    Examples:
      | case             | start  |
      | between-sessions | 6.00pm |
      | in-session       | 7.00pm |

Rule: The exchange also has regard to spreads and to related markets

  @id-met-override @MET-14.3-regard @MET-14.1 @stated @settlement @metals-settlement
  Scenario Outline: The exchange's own price is taken and published
    Whether the midpoint is published first is open.
    Given DEC is settled as <metal>
    When the market reports:
      | time   | bid   | offer   |
      | 1.00pm | <bid> | <offer> |
    And the exchange sets DEC to <price> in view of <grounds>, before or after publication at <time>
    Then the settlement prices end as:
      | market | settlement | calculated |
      | DEC    | <price>    | <midpoint> |

    Examples:
      | case           | metal  | time   | bid    | offer  | midpoint | grounds          | price  |
      | gold-spreads   | gold   | 1.30pm | 800.00 | 800.40 |   800.20 | other months     | 800.30 |
      | gold-related   | gold   | 1.30pm | 800.00 | 800.40 |   800.20 | a related market | 799.00 |
      | silver-spreads | silver | 1.25pm |  11.00 |  11.04 |    11.02 | other months     |  11.01 |
      | silver-related | silver | 1.25pm |  11.00 |  11.04 |    11.02 | a related market |  11.10 |
