Feature: The cap, over several incoming orders

Rule: The notice does not say whether the cap starts afresh with each incoming order
  NYSE Liffe Notice 1/2008, paragraph 7.2.

  @id-met-open-cap-adds-up @MET-7.2-cap @interpretation @reading-cap-span @priority-pro-rata @both-sides
  Scenario: Small fills add up towards the cap
    After two sales of 40, A has 20 lots of its cap left. The other 40 lots of the third sale are shared
    between A and B, who then have 200 each.
    Given gold
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 19.90 |    1 |
      | A     | 20.00 |  300 |
      | B     | 20.00 |  200 |
    When S sells 40 at 20.00
    Then the only fill is 40 with A at 20.00
    When T sells 40 at 20.00
    Then the only fill is 40 with A at 20.00
    When U sells 60 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |   40 |
      | B     | 20.00 |   20 |
    And the book shows what each order has left
