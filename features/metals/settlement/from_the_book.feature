Feature: Metals settlement from the engine's own order book
  NYSE Liffe Notice 1/2008, paragraphs 14.1 to 14.4. Nothing is reported here: orders and the clock do
  it all.

  @id-met-book-settles @MET-14.3 @MET-14.4 @stated @settlement @metals-settlement @settlement-from-book @priority-pro-rata
  Scenario Outline: The full-size book settles both sizes, as a last trade leaves it
    Given <metal>
    And another market, M, in mini <metal>
    And FULL is settled as <metal>, with the book of L
    And MINI is settled as mini <metal>, with the book of M
    And these bids, in order of entry:
      | order | price | lots | terms |
      | A     | 19.00 |   50 |       |
      | B     | 20.00 |    1 |       |
      | C     | 20.08 |    5 |       |
      | D     | 21.00 |    5 | in M  |
    And these offers, in order of entry:
      | order | price | lots | terms |
      | E     | 22.00 |    5 |       |
      | F     | 20.10 |   90 |       |
      | G     | 21.10 |    5 | in M  |
    When the clock reaches <before>
    Then no price is published
    When S sells 5 at 20.08
    Then the only fill is 5 with C at 20.08
    When the clock reaches <after>
    Then the only prices published are:
      | market | settlement |
      | FULL   |      20.05 |
      | MINI   |      20.05 |

    Examples:
      | case   | metal  | before    | after     |
      | gold   | gold   | 1.29.59pm | 1.30.01pm |
      | silver | silver | 1.24.59pm | 1.25.01pm |

  @id-met-book-days-off @MET-14.1 @MET-14.2 @derived @settlement @metals-settlement @settlement-from-book @priority-pro-rata @gtc
  Scenario Outline: Nothing is published on a day with no session
    Given gold on <last>
    And DEC is settled as gold, with the book of L
    And these bids, in order of entry:
      | order | price  | lots | terms               |
      | A     | 800.00 |    5 | good till cancelled |
    And these offers, in order of entry:
      | order | price  | lots | terms               |
      | B     | 800.40 |    5 | good till cancelled |
    When the clock reaches 5.00.01pm
    Then the only prices published are:
      | market | settlement | closing          |
      | DEC    |     800.20 | 800.00 to 800.40 |
    When the clock reaches 1.29.59pm on <next>
    Then no price is published
    When the clock reaches 1.30.01pm
    Then DEC alone settles, at 800.20

    Examples:
      | case     | last                       | next                     |
      | weekend  | Friday 19 September 2008   | Monday 22 September 2008 |
      | new-year | Wednesday 31 December 2008 | Friday 2 January 2009    |
