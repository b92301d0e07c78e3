Feature: Stops

Rule: Stop-loss and take-profit

  @id-bin-stop-at @BIN-stop @stated @binance @stop-limit @both-sides
  Scenario: A stop-loss is refused once the last trade has reached it, and otherwise goes off at its price
    Given a Binance spot pair
    And the last trade was at 100.00
    When X buys 5 at 101.00, triggered at 100.00
    Then X is killed
    When K buys 5 at 101.00, triggered at 100.50
    And the last trade was at 100.49
    Then the book is empty
    When the last trade was at 100.50
    Then the only bid is K for 5 at 101.00

  @id-bin-take-profit-limit @BIN-take-profit @stated @binance @stop-limit @if-touched @both-sides
  Scenario: A take-profit to sell waits for a higher price
    Given a Binance spot pair
    And the last trade was at 100.00
    When K sells 5 at 102.00, triggered at 101.00, if touched
    And the last trade was at 99.00
    And the last trade was at 100.99
    Then the book is empty
    When the last trade was at 101.00
    Then the only offer is K for 5 at 102.00

  @id-bin-take-profit-market @BIN-take-profit @BIN-stop @stated @binance @stop-orders @if-touched @both-sides
  Scenario: It is refused if it would go off at once, and otherwise goes off as a market order
    Given a Binance spot pair
    And the last trade was at 100.00
    When X sells 2 at market, with a stop at 100.00, if touched
    Then X is killed
    When K sells 2 at market, with a stop at 101.00, if touched
    And B buys 5 at 99.50
    And A sells 1 at 101.50
    And T buys 1 at 101.50
    Then the only trades are:
      | buyer | seller | price  | lots |
      | T     | A      | 101.50 |    1 |
      | B     | K      |  99.50 |    2 |

Rule: Trailing stops
  A delta of 500 basis points is a share of 0.05. The stop price is the one that must trade before tracking starts.

  @id-bin-trailing-example @BIN-trailing @example @binance @trail-by-share
  Scenario Outline: It goes off at the published price, and not a tick before
    Given a Binance spot pair
    And the last trade was at 40000
    When K <side> 1 at <limit>, trailing by a share of <terms>
    And the last trade was at <first>
    And the last trade was at <second>
    And the last trade was at <third>
    And the last trade was at <fourth>
    And the last trade was at <fifth>
    And the last trade was at <sixth>
    And the last trade was at <short>
    Then the book is empty
    When the last trade was at <trigger>
    Then the only <entry> is K for 1 at <limit>

    Examples:
      | case | side  | entry | limit | terms                   | first | second | third | fourth | fifth | sixth | short    | trigger |
      | A    | buys  | bid   | 45000 | 0.05, once 44000 trades | 37000 |  44000 | 45000 |  46000 | 42000 | 42000 | 44099.99 |   44100 |
      | B    | sells | offer | 38000 | 0.1, once 39000 trades  | 41500 |  39000 | 37000 |  41000 | 41000 | 41000 | 36900.01 |   36900 |
      | E    | sells | offer | 39000 |                    0.07 | 42000 |  39500 | 45500 |  45500 | 45500 | 45500 | 42315.01 |   42315 |

    @if-touched
    Examples:
      | case | side  | entry | limit | terms                                | first | second | third | fourth | fifth | sixth | short    | trigger |
      | C    | buys  | bid   | 38500 | 0.085, once 38000 trades, if touched | 42000 |  38000 | 37000 |  39000 | 38000 | 38000 | 40144.99 |   40145 |
      | D    | sells | offer | 41000 | 0.075, once 42000 trades, if touched | 41500 |  39000 | 42000 |  45000 | 44000 | 46500 | 43012.51 | 43012.5 |

  @id-bin-trailing-first-extreme @BIN-trailing @stated @binance @trail-by-share
  Scenario: The trade that starts the tracking is its first extreme
    Given a Binance spot pair
    And the last trade was at 100.00
    When K buys 1 at 90.00, trailing by a share of 0.05, once 110.00 trades
    And the last trade was at 120.00
    And the last trade was at 125.99
    Then the book is empty
    When the last trade was at 126.00
    Then the only bid is K for 1 at 90.00

Rule: One cancels the other

  @id-bin-oco @BIN-oco @stated @binance @one-cancels-other @stop-limit @both-sides
  Scenario: A trade of the limit order ends the stop
    Given a Binance spot pair
    And the last trade was at 10
    When L sells 5 at 11, in pair G
    And K sells 5 at 8, triggered at 9, in pair G
    And T buys 1 at 11
    Then the only fill is 1 with L at 11
    And 5 lots of K are cancelled
    And the only offer is L for 4 at 11

  @id-bin-oco-stop @BIN-oco @stated @binance @one-cancels-other @stop-limit @both-sides
  Scenario: The stop ends the limit order as it goes off
    Given a Binance spot pair
    And the last trade was at 10
    When L sells 5 at 11, in pair G
    And K sells 5 at 8, triggered at 9, in pair G
    And the last trade was at 9
    Then 5 lots of L are cancelled
    And the only offer is K for 5 at 8

  @id-bin-oco-cancel @BIN-oco @stated @binance @one-cancels-other @stop-limit @both-sides
  Scenario Outline: Cancelling either cancels both
    Given a Binance spot pair
    And the last trade was at 10
    When L sells 5 at 11, in pair G
    And K sells 5 at 8, triggered at 9, in pair G
    And <one> cancels
    Then 5 lots of <other> are cancelled
    When the last trade was at 9
    Then the book is empty

    Examples:
      | case  | one | other |
      | limit | L   | K     |
      | stop  | K   | L     |

  @id-bin-oco-amend @BIN-oco @stated @binance @one-cancels-other @stop-limit @revise @both-sides
  Scenario: Amending one amends both
    Given a Binance spot pair
    And the last trade was at 10
    When L sells 5 at 11, in pair G
    And K sells 5 at 8, triggered at 9, in pair G
    And L revises to 3 lots
    Then 2 lots are taken off K
    When the last trade was at 9
    Then 3 lots of L are cancelled
    And the only offer is K for 3 at 8
