Feature: Position limits
  NYSE Liffe Notice 1/2008, the table in paragraph 11.1. A position at its limit is allowed; one lot
  more, long or short, is a breach. These scenarios need no order book. On 30 September 2008 the spot
  month is October.

Rule: Each product has a limit for the spot month

  @id-met-limit-spot @MET-11.1-limits @example @positions @position-limits
  Scenario Outline: The spot month limit
    Given the time is 10.00am on 30 September 2008
    And account "AT" holds:
      | contract   | month        | position       |
      | <contract> | October 2008 | <side> <limit> |
    And account "OVER" holds:
      | contract   | month        | position      |
      | <contract> | October 2008 | <side> <over> |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract   | limit      | month        | net           |
      | <contract> | spot month | October 2008 | <side> <over> |

    Examples:
      | case              | contract    | side  | limit | over |
      | silver-long       | silver      | long  |  1500 | 1501 |
      | silver-short      | silver      | short |  1500 | 1501 |
      | gold-long         | gold        | long  |  3000 | 3001 |
      | gold-short        | gold        | short |  3000 | 3001 |
      | mini-silver-long  | mini silver | long  |  1500 | 1501 |
      | mini-silver-short | mini silver | short |  1500 | 1501 |
      | mini-gold-long    | mini gold   | long  |  4000 | 4001 |
      | mini-gold-short   | mini gold   | short |  4000 | 4001 |

Rule: Each product has a limit for any one other month

  @id-met-limit-single @MET-11.1-limits @example @positions @position-limits
  Scenario Outline: The single month limit
    A small opposite position in another month keeps each account within the all months limit.
    Given the time is 10.00am on 30 September 2008
    And account "AT" holds:
      | contract   | month         | position       |
      | <contract> | December 2008 | <side> <limit> |
      | <contract> | December 2009 | <other> 100    |
    And account "OVER" holds:
      | contract   | month         | position      |
      | <contract> | December 2008 | <side> <over> |
      | <contract> | December 2009 | <other> 100   |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract   | limit        | month         | net           |
      | <contract> | single month | December 2008 | <side> <over> |

    Examples:
      | case              | contract    | side  | other | limit | over |
      | silver-long       | silver      | long  | short |  6000 | 6001 |
      | silver-short      | silver      | short | long  |  6000 | 6001 |
      | gold-long         | gold        | long  | short |  6000 | 6001 |
      | gold-short        | gold        | short | long  |  6000 | 6001 |
      | mini-silver-long  | mini silver | long  | short |  1500 | 1501 |
      | mini-silver-short | mini silver | short | long  |  1500 | 1501 |
      | mini-gold-long    | mini gold   | long  | short |  4000 | 4001 |
      | mini-gold-short   | mini gold   | short | long  |  4000 | 4001 |

Rule: Each product has a limit for all months together, the spot month included

  @id-met-limit-all @MET-11.1-limits @example @positions @position-limits
  Scenario Outline: The all months limit
    The three months come to 6,000 lots, or 3,000 in mini silver, and then to one more.
    Given the time is 10.00am on 30 September 2008
    And account "AT" holds:
      | contract   | month         | position       |
      | <contract> | October 2008  | <side> 1000    |
      | <contract> | December 2008 | <side> <later> |
      | <contract> | December 2009 | <side> <later> |
    And account "OVER" holds:
      | contract   | month         | position       |
      | <contract> | October 2008  | <side> 1001    |
      | <contract> | December 2008 | <side> <later> |
      | <contract> | December 2009 | <side> <later> |
    Then account "AT" breaches no limit
    And account "OVER" breaches only these limits:
      | contract   | limit      | net           |
      | <contract> | all months | <side> <over> |

    Examples:
      | case              | contract    | side  | later | over |
      | silver-long       | silver      | long  |  2500 | 6001 |
      | silver-short      | silver      | short |  2500 | 6001 |
      | gold-long         | gold        | long  |  2500 | 6001 |
      | gold-short        | gold        | short |  2500 | 6001 |
      | mini-silver-long  | mini silver | long  |  1000 | 3001 |
      | mini-silver-short | mini silver | short |  1000 | 3001 |
      | mini-gold-long    | mini gold   | long  |  2500 | 6001 |
      | mini-gold-short   | mini gold   | short |  2500 | 6001 |

Rule: Each limit is judged by itself

  @id-met-limit-several @MET-11.1-limits @derived @positions @position-limits
  Scenario: Every breach is reported, and the spot month has no single month limit
    All months of gold come to 6,500 + 6,100 - 6,200 = 6,400.
    Given the time is 10.00am on 30 September 2008
    And account "FUND" holds:
      | contract | month         | position   |
      | gold     | October 2008  | long 6500  |
      | gold     | December 2008 | long 6100  |
      | gold     | June 2009     | short 6200 |
      | silver   | October 2008  | short 1600 |
    Then account "FUND" breaches only these limits:
      | contract | limit        | month         | net        |
      | gold     | spot month   | October 2008  | long 6500  |
      | gold     | single month | December 2008 | long 6100  |
      | gold     | single month | June 2009     | short 6200 |
      | gold     | all months   |               | long 6400  |
      | silver   | spot month   | October 2008  | short 1600 |

  @id-met-limit-metals-apart @MET-11.1-limits @derived @positions @position-limits
  Scenario Outline: Gold and silver do not add up
    Given the time is 10.00am on 30 September 2008
    And account "FUND" holds:
      | contract | month         | position           |
      | <gold>   | December 2008 | long <gold lots>   |
      | <silver> | December 2008 | long <silver lots> |
    Then account "FUND" breaches no limit

    Examples:
      | case      | gold      | gold lots | silver      | silver lots |
      | full-size | gold      |      6000 | silver      |        6000 |
      | mini      | mini gold |      4000 | mini silver |        1500 |

  @id-met-limit-restated @MET-11.1-limits @derived @positions @position-limits
  Scenario: A breach ends when the position is cut
    Given the time is 10.00am on 30 September 2008
    And account "FUND" holds:
      | contract | month        | position  |
      | gold     | October 2008 | long 2000 |
      | gold     | October 2008 | long 1001 |
    Then account "FUND" breaches only these limits:
      | contract | limit      | month        | net       |
      | gold     | spot month | October 2008 | long 3001 |
    Given account "FUND" holds:
      | contract | month        | position  |
      | gold     | October 2008 | long 2000 |
    Then account "FUND" breaches no limit
