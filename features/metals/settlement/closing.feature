Feature: Closing prices in the metals
  NYSE Liffe Notice 1/2008, paragraph 14.2. The notice does not say how a closing price is found, so any
  price at which the market stood as it closed will do.

  @id-met-closing-price @MET-14.2 @stated @settlement @metals-settlement
  Scenario Outline: A closing price is published at 5.00pm
    Given FULL is settled as <metal> on <day>
    And MINI is settled as mini <metal>
    When the market reports:
      | time   | bid   | offer |
      | 1.00pm | 20.00 | 20.04 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market | settlement |
      | FULL   |      20.02 |
      | MINI   |      20.02 |
    When the market reports:
      | time   | market | price | lots | bid   | offer |
      | 2.00pm | FULL   |       |      | 21.00 | 21.04 |
      | 2.00pm | MINI   |       |      | 21.00 | 21.04 |
      | 4.57pm | FULL   | 21.04 |    5 |       |       |
      | 4.57pm | MINI   | 21.04 |    5 |       |       |
    And the clock reaches 4.59.59pm
    Then no price is published
    When the clock reaches 5.00.01pm
    Then the only prices published are:
      | market | closing        |
      | FULL   | 21.00 to 21.04 |
      | MINI   | 21.00 to 21.04 |

    Examples:
      | case        | metal  | day             |
      | gold-summer | gold   | 31 October 2008 |
      | gold-winter | gold   | 3 November 2008 |
      | silver      | silver | 31 October 2008 |

  @id-met-closing-price-early @MET-14.2 @MET-4.1 @derived @settlement @metals-settlement
  Scenario Outline: A short day has a closing price, no sooner than 1.00pm and no later than 5.00pm
    The notice names both the end of the session and 5.00pm. When the day settles is open too.
    Given DEC is settled as gold on <day>
    When the market reports:
      | time    | price  | lots | bid    | offer  |
      | 10.00am |        |      | 800.00 | 800.40 |
      | 10.00am | 800.20 |    5 |        |        |
    And the clock reaches 12.59.59pm
    Then the only prices published are:
      | market | settlement     |
      | DEC    | 800.20 or none |
    When the clock reaches 5.00.01pm
    Then the only prices published are:
      | market | settlement     | closing          |
      | DEC    | 800.20 or none | 800.00 to 800.40 |

    Examples:
      | case               | day              |
      | after-thanksgiving | 28 November 2008 |
      | christmas-eve      | 24 December 2008 |

  @id-met-open-early-closing-price @MET-14.2 @MET-4.1 @interpretation @reading-early-closing-price @settlement @metals-settlement
  Scenario Outline: On a short day the session ends at 1.00pm, and the closing price comes then
    Whether the day has settled by then is open.
    Given DEC is settled as gold on <day>
    When the market reports:
      | time    | price  | lots | bid    | offer  |
      | 10.00am |        |      | 800.00 | 800.40 |
      | 10.00am | 800.20 |    5 |        |        |
    And the clock reaches 12.59.59pm
    Then the only prices published are:
      | market | settlement     |
      | DEC    | 800.20 or none |
    When the clock reaches 1.00.01pm
    Then the only prices published are:
      | market | settlement     | closing          |
      | DEC    | 800.20 or none | 800.00 to 800.40 |

    Examples:
      | case               | day              |
      | after-thanksgiving | 28 November 2008 |
      | christmas-eve      | 24 December 2008 |
