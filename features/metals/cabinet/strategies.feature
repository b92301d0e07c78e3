Feature: The cabinet price in strategies
  NYSE Liffe Notice 1/2008, paragraph 8.4. L is an option, and F is a future of the same month.

Rule: An option strategy cannot be priced CAB

  @id-met-cabinet-spread @MET-8.4-strategy @stated @priority-pro-rata @cabinet @strategies
  Scenario Outline: A spread takes an ordinary price but not CAB, which its leg does take
    Given <contract> with a tick of <tick>
    And a calendar spread, SP, of L and M2 in <contract>
    When A buys 5 at CAB, in SP
    Then A is refused
    When S sells 5 at CAB, in SP
    Then S is refused
    When B buys 5 at <tick>, in SP
    Then the bids in SP are:
      | order | price  | lots |
      | B     | <tick> |    5 |
    When C buys 5 at CAB, in L
    Then the only bid is C for 5 at <dollar>

    Examples:
      | case   | contract       | tick  | dollar |
      | gold   | gold options   |  0.10 |   0.01 |
      | silver | silver options | 0.001 | 0.0002 |

Rule: The exception is one option traded delta neutral against the related future

  @id-met-cabinet-delta-neutral @MET-8.4-strategy @stated @priority-pro-rata @cabinet @strategies @delta-neutral
  Scenario Outline: It trades at $1 a contract
    Given <metal> options with a tick of <tick>
    And another market, F, in <metal>
    And a delta neutral strategy, DN, of L against F
    When A buys 5 at CAB, in DN
    And S sells 2 at CAB, in DN
    Then the only trades, market by market, are:
      | market | buyer | seller | price    | lots |
      | DN     | A     | S      | <dollar> |    2 |
    And the bids in DN are:
      | order | price    | lots |
      | A     | <dollar> |    3 |

    Examples:
      | case   | metal  | tick  | dollar |
      | gold   | gold   |  0.10 |   0.01 |
      | silver | silver | 0.001 | 0.0002 |

  @id-met-cabinet-two-options @MET-8.4-strategy @stated @priority-pro-rata @cabinet @strategies @delta-neutral
  Scenario Outline: A second option leg loses the exception
    Given <metal> options with a tick of <tick>
    And another market, M, in <metal> options with a tick of <tick>
    And another market, F, in <metal>
    And a delta neutral strategy, ONE, of L against F
    And a delta neutral strategy, TWO, of L and M against F
    When A buys 5 at CAB, in TWO
    Then A is refused
    When B buys 5 at CAB, in ONE
    Then the bids in ONE are:
      | order | price    | lots |
      | B     | <dollar> |    5 |

    Examples:
      | case   | metal  | tick  | dollar |
      | gold   | gold   |  0.10 |   0.01 |
      | silver | silver | 0.001 | 0.0002 |

  @id-met-cabinet-unrelated @MET-8.4-strategy @stated @priority-pro-rata @cabinet @strategies @delta-neutral
  Scenario Outline: So does a future in the other metal
    Given <metal> options with a tick of <tick>
    And another market, F, in <metal>
    And another market, G, in <other>
    And a delta neutral strategy, OWN, of L against F
    And a delta neutral strategy, CROSS, of L against G
    When A buys 5 at CAB, in CROSS
    Then A is refused
    When B buys 5 at CAB, in OWN
    Then the bids in OWN are:
      | order | price    | lots |
      | B     | <dollar> |    5 |

    Examples:
      | case   | metal  | other  | tick  | dollar |
      | gold   | gold   | silver |  0.10 |   0.01 |
      | silver | silver | gold   | 0.001 | 0.0002 |
