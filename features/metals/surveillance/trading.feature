Feature: Trades change positions
  NYSE Liffe Notice 1/2008, paragraph 11.1, for an engine that keeps positions as it trades. An engine
  may refuse an order that would breach a limit, so no order here would. The market is December 2008.

Rule: A fill counts for the account on its order; a resting order does not

  @id-met-keeping-arriving @MET-11.1-limits @derived @priority-pro-rata @positions @position-limits @position-keeping
  Scenario Outline: An account trades its way back to its limit
    Given mini silver on 15 September 2008
    And account "FUND" holds:
      | contract    | month         | position    |
      | mini silver | December 2008 | <side> 1505 |
    And these <others>, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    4 |
    When F <trades> 5 at 20.00, with account "FUND"
    Then the only fill is 4 with A at 20.00
    And account "FUND" breaches only these limits:
      | contract    | limit        | month         | net         |
      | mini silver | single month | December 2008 | <side> 1501 |
    When B <answers> 1 at 20.00
    Then the only fill is 1 with F at 20.00
    And account "FUND" breaches no limit

    Examples:
      | case  | side  | others | trades | answers |
      | long  | long  | bids   | sells  | buys    |
      | short | short | offers | buys   | sells   |

  @id-met-keeping-both-accounts @MET-11.1-report @derived @priority-pro-rata @positions @reportable-levels @position-keeping
  Scenario: One trade makes the buyer and the seller reportable
    Given gold on 15 September 2008
    And account "BUYER" holds:
      | contract | month         | position |
      | gold     | December 2008 | long 190 |
    And account "SELLER" holds:
      | contract | month         | position  |
      | gold     | December 2008 | short 190 |
    And these bids, in order of entry:
      | order | price  | lots | terms                |
      | A     | 800.00 |   20 | with account "BUYER" |
    When S sells 9 at 800.00, with account "SELLER"
    Then the only fill is 9 with A at 800.00
    And account "BUYER" is reportable in nothing
    And account "SELLER" is reportable in nothing
    When T sells 2 at 800.00, with account "SELLER"
    Then the only fill is 2 with A at 800.00
    And account "BUYER" is reportable in gold
    And account "SELLER" is reportable in gold

  @id-met-keeping-options @MET-11.1-net @derived @priority-pro-rata @positions @position-limits @position-keeping
  Scenario Outline: Traded options count at their delta
    Eight options at 0.25 take two futures-equivalents off 6,003.
    Given gold options on 15 September 2008 with a <option> delta of 0.25
    And account "FUND" holds:
      | contract | month         | position    |
      | gold     | December 2008 | <side> 6003 |
    And these <others>, in order of entry:
      | order | price | lots |
      | A     | 12.00 |    8 |
    When F <trades> 8 at 12.00, with account "FUND"
    Then the only fill is 8 with A at 12.00
    And account "FUND" breaches only these limits:
      | contract | limit        | month         | net         |
      | gold     | single month | December 2008 | <side> 6001 |
      | gold     | all months   |               | <side> 6001 |

    Examples:
      | case        | side  | others | trades | option |
      | buys-puts   | long  | offers | buys   | put    |
      | sells-calls | long  | bids   | sells  | call   |
      | buys-calls  | short | offers | buys   | call   |
      | sells-puts  | short | bids   | sells  | put    |

Rule: A strategy counts as its legs

  @id-met-keeping-butterfly @MET-11.1-net @derived @priority-pro-rata @strategies @positions @position-limits @position-keeping
  Scenario: Two butterflies bought are two lots long in each wing, and four short in the body
    Given mini silver on 15 September 2008
    And another market, M, in mini silver with delivery in March 2009
    And another market, N, in mini silver with delivery in May 2009
    And a butterfly, FLY, of L, M and N in mini silver
    And account "FUND" holds:
      | contract    | month         | position   |
      | mini silver | December 2008 | short 1510 |
      | mini silver | March 2009    | long 1510  |
      | mini silver | May 2009      | short 1520 |
    When A sells 2 at 0.10, in FLY
    And F buys 2 at 0.10, in FLY, with account "FUND"
    Then the only fill is 2 with A at 0.10
    And account "FUND" breaches only these limits:
      | contract    | limit        | month         | net        |
      | mini silver | single month | December 2008 | short 1508 |
      | mini silver | single month | March 2009    | long 1506  |
      | mini silver | single month | May 2009      | short 1518 |

  @id-met-keeping-implied @MET-11.1-net @derived @priority-pro-rata @strategies @implied-trading @positions @position-limits @position-keeping
  Scenario: An implied trade counts once in each leg
    Given mini silver on 15 September 2008
    And another market, M, in mini silver with delivery in March 2009
    And a calendar spread, SP, of L and M in mini silver
    And account "FUND" holds:
      | contract    | month         | position   |
      | mini silver | December 2008 | short 1510 |
      | mini silver | March 2009    | long 1520  |
    When A sells 3 at 20.50
    And B buys 3 at 20.00, in M
    And F buys 3 at 0.50, in SP, with account "FUND"
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | L      | F     | A      | 20.50 |    3 |
      | M      | B     | F      | 20.00 |    3 |
    And account "FUND" breaches only these limits:
      | contract    | limit        | month         | net        |
      | mini silver | single month | December 2008 | short 1507 |
      | mini silver | single month | March 2009    | long 1517  |

Rule: The clock can make a breach of a position that trading built

  @id-met-keeping-spot @MET-11.1-spot @derived @priority-pro-rata @positions @position-limits @position-keeping
  Scenario: December gold bought in the morning is over the spot limit at the close
    Given gold on Wednesday 26 November 2008 with delivery in December 2008
    And account "FUND" holds:
      | contract | month         | position  |
      | gold     | December 2008 | long 2995 |
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 800.00 |    6 |
    When F buys 6 at 800.00, with account "FUND"
    Then the only fill is 6 with A at 800.00
    And account "FUND" breaches no limit
    When the clock reaches 5.00pm
    Then account "FUND" breaches only these limits:
      | contract | limit      | month         | net       |
      | gold     | spot month | December 2008 | long 3001 |
