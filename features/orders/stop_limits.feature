Feature: Stop-limit orders

Rule: It waits and goes off as a stop does, and is then a limit order

  @id-ord-stop-limit-goes-off @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario: It waits though its limit crosses, then trades up to that limit, and the rest shows
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.50 |    3 |
      | C     | 100.75 |    1 |
      | D     | 101.00 |    9 |
    When M buys 8 at 100.75, triggered at 100.25
    Then there are no bids
    When T buys 2 at 100.00
    Then the only fill is 2 with A at 100.00
    When U buys 1 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | U     | B      | 100.50 |    1 |
      | M     | B      | 100.50 |    2 |
      | M     | C      | 100.75 |    1 |
    And the only bid is M for 5 at 100.75
    And the only offer is D for 9 at 101.00

  @id-ord-stop-limit-gap @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario: A trade beyond its limit too sets it off, and it rests as an ordinary order
    Given any contract
    And the last trade was at 100.00
    When M buys 8 at 100.25, triggered at 100.25
    And A sells 9 at 101.00
    And T buys 1 at 101.00
    Then the only fill is 1 with A at 101.00
    And the only bid is M for 8 at 100.25
    When S sells 3 at 100.00
    Then the only fill is 3 with M at 100.25
    When M cancels
    Then 5 lots of M are cancelled
    And there are no bids

  @id-ord-stop-limit-cancel @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario: While it waits an arriving order passes it by, and it can be cancelled
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at 100.75, triggered at 100.25
    And A sells 9 at 100.50
    Then nothing trades
    When M cancels
    Then 5 lots of M are cancelled
    When T buys 1 at 100.50
    Then the only fill is 1 with A at 100.50
    And there are no bids

  @id-ord-stop-limit-queue @ORD-stop-limit @foundation @stop-limit @price-time @both-sides
  Scenario: It queues from when it goes off, and keeps that place through later trades
    Given a price-time future
    And the last trade was at 100.00
    When M buys 5 at 100.50, triggered at 100.25
    And A buys 4 at 100.50
    And C sells 9 at 100.75
    And T buys 1 at 100.75
    Then the only fill is 1 with C at 100.75
    When B buys 3 at 100.50
    And U buys 1 at 100.75
    Then the only fill is 1 with C at 100.75
    When S sells 6 at 100.50
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.50 |    4 |
      | M     | 100.50 |    2 |
    And the bids are:
      | order | price  | lots |
      | M     | 100.50 |    3 |
      | B     | 100.50 |    3 |

  @id-ord-stop-limit-several @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario: Their stop prices decide which go off, whatever their limits and their order of entry
    Given any contract
    And the last trade was at 100.00
    When K buys 2 at 101.25, triggered at 101.25
    And M buys 3 at 101.50, triggered at 100.25
    And N buys 4 at 100.50, triggered at 100.50
    And A sells 1 at 100.75
    And T buys 1 at 100.75
    Then the only fill is 1 with A at 100.75
    And the bids are:
      | order | price  | lots |
      | M     | 101.50 |    3 |
      | N     | 100.50 |    4 |

  @id-ord-stop-limit-chain @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario: Its own trades set off another
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.50 |    1 |
      | C     | 101.00 |    6 |
    When N buys 7 at 101.00, triggered at 100.75
    And M buys 2 at 101.00, triggered at 100.25
    And T buys 2 at 100.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 100.00 |    1 |
      | T     | B      | 100.50 |    1 |
      | M     | C      | 101.00 |    2 |
      | N     | C      | 101.00 |    4 |
    And the only bid is N for 3 at 101.00

  @id-ord-stop-limit-revision @ORD-stop-limit @foundation @stop-limit @revise @each-algorithm @both-sides
  Scenario: A revision sets it off, and after that its own revision does not make it wait again
    Given any contract
    And the last trade was at 100.00
    When M buys 5 at 100.50, triggered at 100.25
    And A sells 3 at 100.75
    And T buys 1 at 99.75
    And T revises to a price of 100.75
    Then the only fill is 1 with A at 100.75
    And the only bid is M for 5 at 100.50
    When M revises to a price of 100.00
    Then the only bid is M for 5 at 100.00
    When M revises to a price of 100.75
    Then the only fill is 2 with A at 100.75
    And the only bid is M for 3 at 100.75

  @id-ord-stop-limit-meets-revised @ORD-stop-limit @foundation @stop-limit @revise @price-time @both-sides
  Scenario: It trades with the revised order that set it off at that order's new price
    Given a price-time future
    And the last trade was at 100.00
    When M sells 3 at 99.50, triggered at 99.75
    And A sells 1 at 99.50
    And T buys 5 at 99.00
    And T revises to a price of 99.50
    Then the only trades are:
      | buyer | seller | price | lots |
      | T     | A      | 99.50 |    1 |
      | T     | M      | 99.50 |    3 |
    And the only bid is T for 1 at 99.50

Rule: It needs both prices, on the tick

  @id-ord-stop-limit-refused @ORD-stop-limit @foundation @stop-limit @each-algorithm @both-sides
  Scenario Outline: Any other neither trades at once nor waits
    Given any contract
    And the last trade was at 100.00
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.75 |    9 |
    When M buys <order>
    Then M is refused
    When T buys 3 at 100.75
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | B     | 100.75 |    1 |
    And there are no bids

    Examples:
      | case          | order                              |
      | no-limit      | 5, triggered at 100.25             |
      | no-stop-price | 5 at 100.50, as a stop-limit order |

    @FND-tick
    Examples:
      | case               | order                             |
      | limit-off-the-tick | 5 at 100.501, triggered at 100.25 |
      | stop-off-the-tick  | 5 at 100.50, triggered at 100.251 |
