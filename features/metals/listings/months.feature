Feature: The delivery months of the metals futures
  "The two nearest years" of a month are read as its next two occurrences, and "five" as its next five,
  which gives the printed lists. Most scenarios here need no order book.

Rule: The printed lists
  NYSE Liffe Notice 1/2008, paragraphs 5.2 and 5.3.

  @id-met-months-gold-printed @MET-5.2 @example @listings
  Scenario Outline: The 19 gold months of 14 August 2008
    Given the time is 10.00am on 14 August 2008
    Then the listed months of <contract> are:
      | year | months                  |
      | 2008 | Aug Sep Oct Dec         |
      | 2009 | Feb Apr Jun Aug Oct Dec |
      | 2010 | Feb Apr Jun Dec         |
      | 2011 | Jun Dec                 |
      | 2012 | Jun Dec                 |
      | 2013 | Jun                     |

    Examples:
      | case      | contract  |
      | gold      | gold      |
      | mini-gold | mini gold |

  @id-met-months-silver-printed @MET-5.3 @example @listings
  Scenario Outline: The 20 silver months of 14 August 2008
    Given the time is 10.00am on 14 August 2008
    Then the listed months of <contract> are:
      | year | months                  |
      | 2008 | Aug Sep Oct Dec         |
      | 2009 | Jan Mar May Jul Sep Dec |
      | 2010 | Jan Mar May Jul Dec     |
      | 2011 | Jul Dec                 |
      | 2012 | Jul Dec                 |
      | 2013 | Jul                     |

    Examples:
      | case        | contract    |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: Gold lists two each of February, April, August and October, five each of June and December, and the year's three nearest months
  NYSE Liffe Notice 1/2008, paragraph 5.1.

  @id-met-months-gold @MET-5.1-gold @stated @listings
  Scenario Outline: Gold through 2009
    Given the time is 10.00am on <date>
    Then the listed months of gold are:
      | year | months  |
      | 2009 | <y2009> |
      | 2010 | <y2010> |
      | 2011 | <y2011> |
      | 2012 | Jun Dec |
      | 2013 | Jun Dec |
      | 2014 | <y2014> |
    And the listed months of mini gold are:
      | year | months  |
      | 2009 | <y2009> |
      | 2010 | <y2010> |
      | 2011 | <y2011> |
      | 2012 | Jun Dec |
      | 2013 | Jun Dec |
      | 2014 | <y2014> |

    Examples:
      | case      | date             | y2009               | y2010                   | y2011               | y2014 |
      | july      | 15 July 2009     | Jul Aug Sep Oct Dec | Feb Apr Jun Aug Oct Dec | Feb Apr Jun Dec     | Jun   |
      | september | 1 September 2009 | Sep Oct Nov Dec     | Feb Apr Jun Aug Oct Dec | Feb Apr Jun Aug Dec | Jun   |
      | october   | 15 October 2009  | Oct Nov Dec         | Feb Apr Jun Aug Oct Dec | Feb Apr Jun Aug Dec | Jun   |

  @id-met-months-gold-roll @MET-5.1-gold @stated @listings
  Scenario Outline: As the clock runs, a month that has gone makes way for a new one
    Given the time is 10.00am on 15 January 2009
    Then the listed months of <contract> are:
      | year | months                          |
      | 2009 | Jan Feb Mar Apr Jun Aug Oct Dec |
      | 2010 | Feb Apr Jun Aug Oct Dec         |
      | 2011 | Jun Dec                         |
      | 2012 | Jun Dec                         |
      | 2013 | Jun Dec                         |
    When the clock reaches 10.00am on 15 June 2009
    Then the listed months of <contract> are:
      | year | months                  |
      | 2009 | Jun Jul Aug Oct Dec     |
      | 2010 | Feb Apr Jun Aug Oct Dec |
      | 2011 | Feb Apr Jun Dec         |
      | 2012 | Jun Dec                 |
      | 2013 | Jun Dec                 |

    Examples:
      | case      | contract  |
      | gold      | gold      |
      | mini-gold | mini gold |

Rule: Silver lists two each of January, March, May and September, five each of July and December, and the year's three nearest months
  NYSE Liffe Notice 1/2008, paragraph 5.1.

  @id-met-months-silver @MET-5.1-silver @stated @listings
  Scenario Outline: Silver through 2009
    Given the time is 10.00am on <date>
    Then the listed months of silver are:
      | year | months  |
      | 2009 | <y2009> |
      | 2010 | <y2010> |
      | 2011 | <y2011> |
      | 2012 | Jul Dec |
      | 2013 | Jul Dec |
      | 2014 | <y2014> |
    And the listed months of mini silver are:
      | year | months  |
      | 2009 | <y2009> |
      | 2010 | <y2010> |
      | 2011 | <y2011> |
      | 2012 | Jul Dec |
      | 2013 | Jul Dec |
      | 2014 | <y2014> |

    Examples:
      | case      | date             | y2009           | y2010                   | y2011                   | y2014 |
      | september | 1 September 2009 | Sep Oct Nov Dec | Jan Mar May Jul Sep Dec | Jan Mar May Jul Dec     | Jul   |
      | october   | 15 October 2009  | Oct Nov Dec     | Jan Mar May Jul Sep Dec | Jan Mar May Jul Sep Dec | Jul   |
      | november  | 16 November 2009 | Nov Dec         | Jan Mar May Jul Sep Dec | Jan Mar May Jul Sep Dec | Jul   |

  @id-met-months-silver-roll @MET-5.1-silver @stated @listings
  Scenario Outline: As the clock runs, a silver month that has gone makes way for a new one
    Given the time is 10.00am on 15 January 2009
    Then the listed months of <contract> are:
      | year | months                      |
      | 2009 | Jan Feb Mar May Jul Sep Dec |
      | 2010 | Jan Mar May Jul Sep Dec     |
      | 2011 | Jul Dec                     |
      | 2012 | Jul Dec                     |
      | 2013 | Jul Dec                     |
    When the clock reaches 10.00am on 15 June 2009
    Then the listed months of <contract> are:
      | year | months                  |
      | 2009 | Jun Jul Aug Sep Dec     |
      | 2010 | Jan Mar May Jul Sep Dec |
      | 2011 | Jan Mar May Jul Dec     |
      | 2012 | Jul Dec                 |
      | 2013 | Jul Dec                 |

    Examples:
      | case        | contract    |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: What the notice leaves open

  @id-met-months-roll-day @MET-5.1-gold @MET-5.1-silver @interpretation @reading-month-roll @listings
  Scenario: A month is listed up to its last trade date, and goes when the next session starts
    Given the time is 4.00pm on Tuesday 30 September 2008
    Then the listed months of gold are:
      | year | months                  |
      | 2008 | Sep Oct Nov Dec         |
      | 2009 | Feb Apr Jun Aug Oct Dec |
      | 2010 | Feb Apr Jun Aug Dec     |
      | 2011 | Jun Dec                 |
      | 2012 | Jun Dec                 |
      | 2013 | Jun                     |
    When the clock reaches 6.25pm
    Then the listed months of gold are:
      | year | months                  |
      | 2008 | Oct Nov Dec             |
      | 2009 | Feb Apr Jun Aug Oct Dec |
      | 2010 | Feb Apr Jun Aug Dec     |
      | 2011 | Jun Dec                 |
      | 2012 | Jun Dec                 |
      | 2013 | Jun                     |

  @id-met-months-year-end @MET-5.1-gold @MET-5.1-silver @interpretation @reading-year-end-months @listings
  Scenario: The three nearest months stop at December
    So gold gains no January, and silver no February.
    Given the time is 10.00am on 15 December 2008
    Then the listed months of gold are:
      | year | months                  |
      | 2008 | Dec                     |
      | 2009 | Feb Apr Jun Aug Oct Dec |
      | 2010 | Feb Apr Jun Aug Oct Dec |
      | 2011 | Jun Dec                 |
      | 2012 | Jun Dec                 |
      | 2013 | Jun                     |
    And the listed months of silver are:
      | year | months                  |
      | 2008 | Dec                     |
      | 2009 | Jan Mar May Jul Sep Dec |
      | 2010 | Jan Mar May Jul Sep Dec |
      | 2011 | Jul Dec                 |
      | 2012 | Jul Dec                 |
      | 2013 | Jul                     |
