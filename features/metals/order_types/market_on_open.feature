Feature: Market-on-open orders
  NYSE Liffe Notice 1/2008, paragraph 8.1(i). The notice says where they are available, but not how the
  opening works. In the binding scenarios the limit orders meet at only one price.

Rule: The four futures take them, and the two options do not

  @id-met-on-open-futures @MET-8.1i @stated @market-on-open @sessions @priority-pro-rata @both-sides
  Scenario Outline: In a future, it waits for the open and trades at the opening price
    Given <contract>
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    2 |
    When M sells 4 at market, on the open
    Then M is accepted
    And nothing trades
    When the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    2 |
      | A     | M      | 20.00 |    4 |
    And the only bid is A for 3 at 20.00

    Examples:
      | case        | contract    |
      | gold        | gold        |
      | mini-gold   | mini gold   |
      | silver      | silver      |
      | mini-silver | mini silver |

  @id-met-on-open-options @MET-8.1i @stated @market-on-open @sessions @priority-pro-rata @both-sides
  Scenario Outline: In an option it is refused; the same order in the future is taken
    Given <option>
    And another market, F, in <future>
    And the time is 7.00pm
    When M buys 4 at market, on the open
    Then M is refused
    When N buys 4 at market, on the open, in F
    Then N is accepted

    Examples:
      | case   | option         | future |
      | gold   | gold options   | gold   |
      | silver | silver options | silver |

  @id-met-on-open-cancel @MET-8.1i @derived @market-on-open @sessions @priority-pro-rata
  Scenario: One that is cancelled takes no part in the opening
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    2 |
    When M sells 4 at market, on the open
    And M cancels
    And the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    2 |
    And the only bid is A for 7 at 20.00

Rule: What the notice leaves open

  @id-met-on-open-remainder @MET-8.1i @interpretation @reading-on-open-remainder @market-on-open @sessions @priority-pro-rata @both-sides
  Scenario: They trade after the limit orders and with each other, and the rest becomes a limit order
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    5 |
      | W     | 19.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    2 |
    When M sells 9 at market, on the open
    And N buys 1 at market, on the open
    And the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    2 |
      | A     | M      | 20.00 |    3 |
      | N     | M      | 20.00 |    1 |
    And the only offer is M for 5 at 20.00
    And the only bid is W for 9 at 19.00

  @id-met-on-open-better-limit @MET-8.1i @interpretation @reading-opening-price @market-on-open @sessions @priority-pro-rata @both-sides
  Scenario: They trade at the opening price even with an order that would have paid more
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.04 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    2 |
    When M sells 4 at market, on the open
    And the clock reaches 7.16pm
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.02 |    2 |
      | A     | M      | 20.02 |    4 |
    And the only bid is A for 3 at 20.04

  @id-met-on-open-no-price @MET-8.1i @interpretation @reading-on-open-without-price @market-on-open @sessions @priority-pro-rata
  Scenario: With no opening price, they are pulled
    Given gold
    And the time is 7.00pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.01 |    2 |
    When M sells 4 at market, on the open
    And the clock reaches 7.16pm
    Then nothing trades
    And 4 lots of M are cancelled
    And the only bid is A for 9 at 20.00

  @id-met-on-open-alone @MET-8.1i @interpretation @reading-on-open-without-price @market-on-open @sessions @priority-pro-rata
  Scenario: They cannot make a price between themselves
    Given gold
    And the time is 7.00pm
    When M sells 4 at market, on the open
    And N buys 3 at market, on the open
    And the clock reaches 7.16pm
    Then 4 lots of M are cancelled
    And 3 lots of N are cancelled
    And the book is empty

  @id-met-on-open-late @MET-8.1i @interpretation @reading-on-open-after-open @market-on-open @sessions @priority-pro-rata
  Scenario: After the open, one is refused
    Given gold
    And the time is 7.15.59pm
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    9 |
    When M sells 4 at market, on the open
    And M cancels
    And the clock reaches 7.16pm
    And N sells 4 at market, on the open
    Then N is refused
