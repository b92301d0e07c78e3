Feature: Cabinet bids
  NYSE Liffe Notice 1/2008, paragraph 8.4. Prices are in dollars an ounce, so $1 a contract is 0.01 for
  the 100 ounces of gold and 0.0002 for the 5,000 ounces of silver. Both are below the first tick here.

Rule: A limit bid priced CAB trades an option at $1 a contract

  @id-met-cabinet-trades @MET-8.4-cab @stated @priority-pro-rata @cabinet
  Scenario Outline: The bid rests, trades at $1 a contract, and can be cancelled
    Given <contract> with a tick of <tick>
    When A buys 9 at CAB
    Then the only bid is A for 9 at <dollar>
    When S sells 4 at CAB
    Then the only fill is 4 with A at <dollar>
    And the only bid is A for 5 at <dollar>
    When A cancels
    Then the book is empty

    Examples:
      | case   | contract       | tick  | dollar |
      | gold   | gold options   |  0.10 |   0.01 |
      | silver | silver options | 0.001 | 0.0002 |

  @id-met-cabinet-below-tick @MET-8.4-cab @derived @priority-pro-rata @cabinet
  Scenario Outline: A cabinet bid does not meet an offer of one tick, whichever comes first
    It is a limit order, and one tick is more than $1 a contract.
    Given <contract> with a tick of <tick>
    When A buys 5 at CAB
    And S sells 5 at <tick>
    And B buys 3 at CAB
    Then nothing trades
    And the bids are:
      | order | price    | lots |
      | A     | <dollar> |    5 |
      | B     | <dollar> |    3 |
    And the only offer is S for 5 at <tick>

    Examples:
      | case   | contract       | tick  | dollar |
      | gold   | gold options   |  0.10 |   0.01 |
      | silver | silver options | 0.001 | 0.0002 |

  @id-met-cabinet-last @MET-8.4-cab @derived @priority-pro-rata @cabinet
  Scenario Outline: Cabinet bids rank behind a bid of one tick, and share by size
    One tick is the better price, and paragraph 7.2 applies at each price.
    Given <contract> with a tick of <tick>
    When A buys 3 at CAB
    And B buys 9 at CAB
    And C buys 2 at <tick>
    Then the bids are:
      | order | price    | lots |
      | C     | <tick>   |    2 |
      | A     | <dollar> |    3 |
      | B     | <dollar> |    9 |
    When C cancels
    And S sells 4 at CAB
    Then the only fills are:
      | order | price    | lots |
      | A     | <dollar> |    1 |
      | B     | <dollar> |    3 |
    And the bids are:
      | order | price    | lots |
      | A     | <dollar> |    2 |
      | B     | <dollar> |    6 |

    Examples:
      | case   | contract       | tick  | dollar |
      | gold   | gold options   |  0.10 |   0.01 |
      | silver | silver options | 0.001 | 0.0002 |

Rule: Only options have a cabinet price

  @id-met-cabinet-futures @MET-8.4-cab @derived @priority-pro-rata @cabinet
  Scenario Outline: A cabinet bid in a future is refused
    The notice gives the price to the two option contracts.
    Given gold options with a tick of 0.10
    And another market, F, in <contract>
    When A buys 5 at CAB, in F
    Then A is refused
    When B buys 5 at CAB
    Then the only bid is B for 5 at 0.01

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

Rule: The notice does not say whether a cabinet offer can rest

  @id-met-open-cabinet-offer @MET-8.4-cab @interpretation @reading-cabinet-offer @priority-pro-rata @cabinet
  Scenario: A sale at CAB that finds no bid rests until one comes
    Given gold options with a tick of 0.10
    When S sells 5 at CAB
    Then the only offer is S for 5 at 0.01
    When A buys 2 at CAB
    Then the only fill is 2 with S at 0.01
    And the only offer is S for 3 at 0.01
