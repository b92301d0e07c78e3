Feature: Priority pro rata applies however an order arrives
  NYSE Liffe Notice 1/2008, paragraphs 7.2 and 7.4, speak of all incoming orders. A is flagged and takes
  its 20; B and C share the other 20 by volume.

  @id-met-incoming-kinds @MET-7.4i @derived @priority-pro-rata
  Scenario Outline: The flagged order first, and then pro rata
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
      | C     | 800.00 |   20 |
    When S sells 40 at <how>
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   15 |
      | C     | 800.00 |    5 |
    And the book shows what each order has left

    @ioc
    Examples: Immediate or cancel
      | case | how                         |
      | ioc  | 800.00, immediate or cancel |

    @fok
    Examples: Fill or kill
      | case | how                  |
      | fok  | 800.00, fill or kill |

    @market-orders
    Examples: Market
      | case   | how    |
      | market | market |

  @id-met-incoming-revision @MET-7.4i @derived @priority-pro-rata @revise @both-sides
  Scenario: A revision that crosses is shared in the same way
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   60 |
      | C     | 800.00 |   20 |
    And these offers, in order of entry:
      | order | price  | lots |
      | S     | 800.10 |   40 |
    When S revises to a price of 800.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 800.00 |   20 |
      | B     | 800.00 |   15 |
      | C     | 800.00 |    5 |
    And the book shows what each order has left

  @id-met-flag-not-carried @MET-7.4iii @derived @priority-pro-rata @revise @both-sides
  Scenario: A flagged order that moves behind another does not take its flag along
    At its new price it betters nothing.
    Given gold
    And these bids, in order of entry:
      | order | price  | lots |
      | W     | 799.90 |    1 |
      | A     | 800.10 |   20 |
      | B     | 800.00 |   60 |
    When A revises to a price of 800.00
    And S sells 8 at 800.00
    Then the only fills are:
      | order | price  | lots |
      | B     | 800.00 |    6 |
      | A     | 800.00 |    2 |
    And the bids are:
      | order | price  | lots |
      | B     | 800.00 |   54 |
      | A     | 800.00 |   18 |
      | W     | 799.90 |    1 |
