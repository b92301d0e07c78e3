Feature: Time pro rata applies however an order arrives
  London Notice 3714, paragraphs 2.4 and 3.1, speak of all incoming business. A sale of 32 meets two
  equal orders: one with priority takes it all, and otherwise they divide it 30 to 2.

Rule: The formula and the priority order apply to every kind of incoming order

  @id-tpr-incoming-kinds @TPR-2.4-cap @TPR-3.1 @derived @time-pro-rata
  Scenario Outline: The priority order first, and then the formula
    A is filled by its priority. B and C share the other 32.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   60 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When S sells 92 at <how>
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   60 |
      | B     | 98.00 |   30 |
      | C     | 98.00 |    2 |
    And the book shows what each order has left

    @ioc
    Examples: Immediate or cancel
      | case | how                        |
      | ioc  | 98.00, immediate or cancel |

    @fok
    Examples: Fill or kill
      | case | how                 |
      | fok  | 98.00, fill or kill |

    @market-orders
    Examples: Market
      | case   | how    |
      | market | market |

  @id-tpr-incoming-revision @TPR-3.1 @TPR-2.4-cap @derived @time-pro-rata @revise @both-sides
  Scenario: A revision that crosses is shared in the same way
    It is incoming business like any other.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   60 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 98.01 |   92 |
    When S revises to a price of 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |   60 |
      | B     | 98.00 |   30 |
      | C     | 98.00 |    2 |
    And the book shows what each order has left

Rule: Priority belongs to one order at one price

  @id-tpr-priority-outlasts-others @TPR-2.4-collar @derived @time-pro-rata @fok @both-sides
  Scenario: Orders that come and go without trading leave it alone
    Neither a killed order nor a neighbour's cancel makes A any less the first at the best price.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  100 |
      | X     | 98.00 |   10 |
      | B     | 98.00 |  100 |
    When K sells 500 at 98.00, fill or kill
    Then K is killed
    When X cancels
    And S sells 32 at 98.00
    Then the only fill is 32 with A at 98.00
    And the book shows what each order has left

  @id-tpr-priority-not-carried @TPR-2.4-collar @derived @time-pro-rata @revise @both-sides
  Scenario: A priority order that moves behind another does not take its priority along
    A is not the first at its new price. B was not at the best price when it entered.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.01 |  100 |
      | B     | 98.00 |  100 |
    When A revises to a price of 98.00
    And S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   30 |
      | A     | 98.00 |    2 |
    And the bids are:
      | order | price | lots |
      | B     | 98.00 |   70 |
      | A     | 98.00 |   98 |
