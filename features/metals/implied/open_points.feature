Feature: What the notice leaves open about implied trading
  NYSE Liffe Notice 1/2008, section 10. A spread's price is its near month less its far one, and the
  butterfly's is M1 less twice M2 plus M3.

  @id-met-open-tie-in @MET-10.1 @interpretation @reading-implied-tie @priority-pro-rata @strategies @implied-trading
  Scenario: At one price a spread order trades before an implied one, though it is newer
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    5 |
      | B     | M2     | bid   | 20.95 |    5 |
      | P     | SP     | offer |  2.15 |    5 |
    When X buys 7 at 2.15, in SP
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | SP     | X     | P      |  2.15 |    5 |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    And the book shows what each order has left

  @id-met-open-tie-out @MET-10.2 @interpretation @reading-implied-tie @priority-pro-rata @strategies @implied-trading
  Scenario: At one price an outright order trades before an implied one, though it is newer
    Given a calendar spread, SP, of M1 and M2 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    5 |
      | B     | M2     | bid  | 20.95 |    5 |
      | P     | M1     | bid  | 23.00 |    5 |
    When S sells 7 at 23.00, in M1
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | P     | S      | 23.00 |    5 |
      | M1     | X     | S      | 23.00 |    2 |
      | M2     | B     | X      | 20.95 |    2 |
    And the book shows what each order has left

  @id-met-open-chain-out @MET-10.2 @interpretation @reading-implied-on-implied @priority-pro-rata @strategies @implied-trading
  Scenario: A price implied out does not imply another
    Y and C imply a bid of 20.95 in M2. With X that would make a bid of 23.00 in M1.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a calendar spread, SP2, of M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side | price | lots |
      | X     | SP     | bid  |  2.05 |    5 |
      | Y     | SP2    | bid  |  1.00 |    5 |
      | C     | M3     | bid  | 19.95 |    5 |
    When S sells 3 at 23.00, in M1
    Then nothing trades
    And the book shows what each order has left

  @id-met-open-chain-in @MET-10.1 @interpretation @reading-implied-on-implied @priority-pro-rata @strategies @implied-trading
  Scenario: A price implied out does not imply one in
    Y and C imply a bid of 20.95 in M2. With A that would make an offer of 2.15 in the spread.
    Given a calendar spread, SP, of M1 and M2 in gold
    And a calendar spread, SP2, of M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    5 |
      | Y     | SP2    | bid   |  1.00 |    5 |
      | C     | M3     | bid   | 19.95 |    5 |
    When X buys 3 at 2.15, in SP
    Then nothing trades
    And the book shows what each order has left

  @id-met-open-off-tick @MET-10.2 @interpretation @reading-implied-out-of @reading-implied-off-tick @priority-pro-rata @strategies @implied-trading
  Scenario: A price between two ticks is rounded in favour of the butterfly
    X needs 20.955 for the body. It gets 20.96, and so pays a tick less than its limit.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.24 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When B buys 4 at 21.00, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.96 |    4 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

  @id-met-open-off-tick-swapped @MET-10.2 @interpretation @reading-implied-out-of @reading-implied-off-tick @priority-pro-rata @strategies @implied-trading
  Scenario: A price between two ticks is rounded in favour of the butterfly (sides swapped)
    The same working, with every price reflected.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | offer |  0.76 |    9 |
      | A     | M1     | bid   | 22.90 |    9 |
      | C     | M3     | bid   | 19.95 |    9 |
    When B sells 4 at 21.00, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | A     | X      | 22.90 |    2 |
      | M2     | X     | B      | 21.04 |    4 |
      | M3     | C     | X      | 19.95 |    2 |
    And the book shows what each order has left

  @id-met-open-body-two-prices @MET-10.1 @interpretation @reading-odd-body-lot @priority-pro-rata @strategies @implied-trading
  Scenario: A lone lot at the body's best price pairs with one at the next
    The first butterfly costs 1.25, the second 1.26, and the third would cost 1.27.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | A     | M1     | offer | 23.10 |    9 |
      | B     | M2     | bid   | 20.95 |    3 |
      | D     | M2     | bid   | 20.94 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
    When X buys 3 at 1.26, in FLY
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    2 |
      | M2     | B     | X      | 20.95 |    3 |
      | M2     | D     | X      | 20.94 |    1 |
      | M3     | X     | C      | 20.05 |    2 |
    And the book shows what each order has left

  @id-met-open-body-two-orders @MET-10.2 @interpretation @reading-implied-out-of @reading-odd-body-lot @priority-pro-rata @strategies @implied-trading
  Scenario: An arriving order in the body pairs with a lone lot that rests there
    X needs 41.90 for the two lots. B pays 20.97, which leaves 20.93.
    Given a butterfly, FLY, of M1, M2 and M3 in gold
    And these orders rest, market by market:
      | order | market | side  | price | lots |
      | X     | FLY    | bid   |  1.25 |    9 |
      | A     | M1     | offer | 23.10 |    9 |
      | C     | M3     | offer | 20.05 |    9 |
      | B     | M2     | bid   | 20.97 |    1 |
    When D buys 2 at 20.94, in M2
    Then the only trades, market by market, are:
      | market | buyer | seller | price | lots |
      | M1     | X     | A      | 23.10 |    1 |
      | M2     | B     | X      | 20.97 |    1 |
      | M2     | D     | X      | 20.93 |    1 |
      | M3     | X     | C      | 20.05 |    1 |
    And the book shows what each order has left
