Feature: Daily settlement from the engine's own order book
  London Notice 3192, Trading Procedure 2.2.3. Nothing is reported here: orders and the clock do it all.

  @id-dsp-book-average @DSP-2.2.3b @DSP-3 @stated @settlement @daily-settlement @settlement-from-book @price-time
  Scenario: Each fill of a sweep counts, and a fill before the last minute does not
    Thirty lots at 118.20 and ten at 118.00 average 118.15.
    Given a price-time future on 22 September 2009
    And DEC is settled as Long Gilt, with the book of L
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 118.20 |   80 |
      | B     | 118.00 |   50 |
    When London time reaches 4.13.59pm
    And S sells 50 at 118.20
    Then the only fill is 50 with A at 118.20
    When London time reaches 4.14.01pm
    And T sells 40 at 118.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 118.20 |   30 |
      | B     | 118.00 |   10 |
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.15
    And the only bid is B for 40 at 118.00

  @id-dsp-book-midpoint @DSP-2.2.3c @stated @settlement @daily-settlement @settlement-from-book @price-time
  Scenario: The best bid and offer count, whatever their size, and a cancelled order does not
    A trade in another market changes nothing.
    Given a price-time future on 22 September 2009
    And another market, M, in a price-time future
    And DEC is settled as Long Gilt, with the book of L
    And these bids, in order of entry:
      | order | price  | lots | terms |
      | A     | 118.00 |  900 |       |
      | B     | 118.10 |    1 |       |
      | C     | 118.14 |   50 |       |
      | D     | 117.00 |    5 | in M  |
    And these offers, in order of entry:
      | order | price  | lots |
      | E     | 118.40 |    5 |
      | F     | 118.16 |  700 |
    When London time reaches 4.14.30pm
    And C cancels
    And S sells 5 at 117.00, in M
    Then the only fill is 5 with D at 117.00
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13

  @id-dsp-book-pro-rata @DSP-2.2.3b @stated @settlement @daily-settlement @settlement-from-book @time-pro-rata
  Scenario: A trade that is shared among several orders counts once
    Sixty lots at 99.20 and twenty at 99.24 average 99.21.
    Given Short Sterling on 22 September 2009
    And DEC is settled as Short Sterling, with the book of L
    And these offers, in order of entry:
      | order | price | lots |
      | A     | 99.20 |   20 |
      | B     | 99.20 |   40 |
      | C     | 99.24 |   20 |
    When London time reaches 4.14.30pm
    And P buys 80 at 99.24
    Then the only fills are:
      | order | price | lots |
      | A     | 99.20 |   20 |
      | B     | 99.20 |   40 |
      | C     | 99.24 |   20 |
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 99.21

  @id-dsp-book-weekend @DSP-2.2.8 @DSP-2.2.9 @derived @settlement @daily-settlement @settlement-from-book @price-time @gtc
  Scenario: Prices are published on each trading day, and not at the weekend
    Given a price-time future on Friday 25 September 2009
    And DEC is settled as Long Gilt, with the book of L
    And these bids, in order of entry:
      | order | price  | lots | terms               |
      | A     | 118.10 |    5 | good till cancelled |
    And these offers, in order of entry:
      | order | price  | lots | terms               |
      | B     | 118.16 |    5 | good till cancelled |
    When London time reaches 11.00pm
    Then the only prices published are:
      | market | settlement | closing          |
      | DEC    |     118.13 | 118.10 to 118.16 |
    When London time reaches 4.14.59pm on Monday 28 September 2009
    Then no price is published
    When London time reaches 4.15.01pm
    Then DEC alone settles, at 118.13
