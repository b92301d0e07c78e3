Feature: When two orders split the spread
  Tradition SEF Notice 15-29. Unless a scenario says otherwise the tenor is 10 years, and the minimum
  size 100.

Rule: Splits begin on 19 October 2015

  @id-sts-date-before @STS-date @stated @split-the-spread @constant
  Scenario: On the business day before, flagged orders do not split
    Given a USD swap on Friday 16 October 2015
    And these offers, in order of entry:
      | order | price | lots |
      | E     | 2.500 |   10 |
    When A buys 100 at 2.000, split the spread
    Then A rests or is refused
    When D sells 100 at 2.125, split the spread
    Then D rests or is refused

  @id-sts-date-from @STS-date @stated @split-the-spread @constant
  Scenario: On the first day, they do
    Given a USD swap on Monday 19 October 2015
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When D sells 100 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

Rule: The tick is 1/8 for outrights and 1/4 for spreads

  @id-sts-tick @STS-tick @stated @split-the-spread
  Scenario Outline: Half a tick is refused; a tick is accepted
    Given <contract>
    When A <acts> 10 at <off>
    Then A is refused
    When B <acts> 10 at <on>
    Then the only <side> is B for 10 at <on>

    Examples:
      | case           | contract          | off    | on    | acts  | side  |
      | outright-bid   | a USD swap        | 2.0625 | 2.125 | buys  | bid   |
      | outright-offer | a USD swap        | 2.3125 | 2.375 | sells | offer |
      | spread-bid     | a USD swap spread |  7.125 |  7.25 | buys  | bid   |
      | spread-offer   | a USD swap spread |  7.625 |  7.75 | sells | offer |

Rule: The market must be one tick wide

  @id-sts-one-tick @STS-one-tick @STS-tick @stated @split-the-spread @both-sides
  Scenario Outline: Two ticks apart they rest; one tick apart they split
    Given <contract>
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When E sells 100 at <two_ticks>, split the spread
    Then nothing trades
    When D sells 100 at <one_tick>, split the spread
    Then the only fills are:
      | order | price      | lots |
      | A     |      2.000 |   50 |
      | A     | <one_tick> |   50 |
    And the only offer is E for 100 at <two_ticks>

    Examples:
      | case     | contract          | one_tick | two_ticks |
      | outright | a USD swap        |    2.125 |     2.250 |
      | spread   | a USD swap spread |    2.250 |     2.500 |

  @id-sts-revised-into-range @STS-one-tick @FND-revise @derived @split-the-spread @revise @both-sides
  Scenario: An order revised to within one tick splits
    A revision of the rate enters the order afresh, with its flag.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    And these offers, in order of entry:
      | order | price | lots | terms            |
      | D     | 2.250 |  100 | split the spread |
    When D revises to a price of 2.125
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

Rule: Both orders must be flagged, and the resting one must be the best

  @id-sts-both-resting @STS-both @stated @split-the-spread @both-sides
  Scenario: A flagged order does not split with an unflagged one that is resting
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 2.000 |  100 |
    When D sells 100 at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

  @id-sts-both-arriving @STS-both @stated @split-the-spread @both-sides
  Scenario: Nor with an unflagged one that arrives
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When D sells 100 at 2.125
    Then nothing trades
    When D cancels
    And E sells 100 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

  @id-sts-flag-lasts @STS-both @derived @split-the-spread @both-sides
  Scenario: What is left of a split order splits again
    D is still flagged, still the best offer, and still has the minimum.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
    When D sells 400 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    When B buys 100 at 2.000, split the spread
    Then the only fills are:
      | order | price | lots |
      | D     | 2.000 |   50 |
      | D     | 2.125 |   50 |
    When C buys 200 at 2.000, split the spread
    Then the only fills are:
      | order | price | lots |
      | D     | 2.000 |  100 |
      | D     | 2.125 |  100 |
    And the book is empty

  @id-sts-flag-survives-revision @STS-both @derived @split-the-spread @revise @both-sides
  Scenario: A change of size leaves the flag on
    The revision names only the size, and the new size meets the minimum.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  300 | split the spread |
    When A revises to 100 lots
    And D sells 100 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

  @id-sts-best-worse-rate @STS-best @stated @split-the-spread @both-sides
  Scenario: A flagged order behind a better rate is out of reach
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 1.875 |  100 | split the spread |
      | B     | 2.000 |  100 |                  |
    When D sells 100 at 2.125, split the spread
    Then nothing trades
    And the book shows what each order has left

  @id-sts-best-trades-first @STS-best @STS-ordinary @stated @split-the-spread @both-sides
  Scenario: The best order trades, though a flagged one is a tick away
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
      | B     | 2.125 |  100 |                  |
    When D sells 100 at 2.125, split the spread
    Then the only fill is 100 with B at 2.125
    And the only bid is A for 100 at 2.000

  @id-sts-trades-then-splits @STS-best @derived @split-the-spread @both-sides
  Scenario: An order takes the best bid, and splits with the next
    Once B is filled, A is the best opposing order, one tick away, and D has the minimum left.
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.000 |  100 | split the spread |
      | B     | 2.125 |  100 |                  |
    When D sells 200 at 2.125, split the spread
    Then the only fills are:
      | order | price | lots |
      | B     | 2.125 |  100 |
      | A     | 2.000 |   50 |
      | A     | 2.125 |   50 |
    And the book is empty

Rule: Every other trade is at a submitted limit rate

  @id-sts-ordinary-apart @STS-ordinary @stated @split-the-spread @both-sides
  Scenario: Unflagged orders one tick apart do not trade
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 2.000 |  100 |
    When D sells 100 at 2.125
    Then nothing trades
    And the book shows what each order has left

  @id-sts-ordinary-crossing @STS-ordinary @FND-trade-price @stated @split-the-spread @both-sides
  Scenario Outline: Flagged orders that meet or cross trade once, at the resting rate
    Given a USD swap
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     | 2.125 |  100 | split the spread |
    When D sells 100 at <rate>, split the spread
    Then the only fill is 100 with A at 2.125
    And the book is empty

    Examples:
      | case            | rate  |
      | meet            | 2.125 |
      | cross-by-a-tick | 2.000 |
