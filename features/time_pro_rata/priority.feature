Feature: The priority order in time pro rata

Rule: The first order at the best price has priority, if it is above the collar
  London Notice 3714, paragraphs 2.4 and 3.2. The collar and the cap are not public, so each scenario
  sets its own.

  @id-tpr-collar @TPR-2.4-collar @stated @time-pro-rata @both-sides
  Scenario Outline: One lot above the collar earns priority; the collar itself does not
    Given <contract> on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots   |
      | W     | 97.99 |     10 |
      | A     | 98.00 | <lots> |
      | B     | 98.00 | <lots> |
    When S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples: The earlier formula
      | case          | contract | lots | to_a | to_b |
      | earlier-at    | Euribor  |   50 |   24 |    8 |
      | earlier-above | Euribor  |   51 |   32 |    0 |

    @TPR-3.2
    Examples: The updated formula
      | case            | contract       | lots | to_a | to_b |
      | updated-at      | Short Sterling |   50 |   30 |    2 |
      | updated-above   | Short Sterling |   51 |   32 |    0 |
      | euroswiss-above | Euroswiss      |   51 |   32 |    0 |

  @id-tpr-collar-empty-side @TPR-2.4-collar @stated @time-pro-rata @both-sides
  Scenario: The first order into an empty side is at the best price
    Given Euribor on 3 June 2013 with a collar of 20 and a cap of 40
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   21 |
      | B     | 98.00 |   21 |
    When S sells 16 at 98.00
    Then the only fill is 16 with A at 98.00
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |    5 |
      | B     | 98.00 |   21 |

  @id-tpr-collar-joiner @TPR-2.4-collar @stated @time-pro-rata @both-sides
  Scenario: An order that joins the best price gets no priority, even if nobody has it
    Given Short Sterling on 3 June 2013 with a collar of 500 and a cap of 1000
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  200 |
      | B     | 98.00 |  600 |
    When S sells 256 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  175 |
      | B     | 98.00 |   81 |
    And the book shows what each order has left

  @id-tpr-collar-behind-best @TPR-2.4-collar @stated @time-pro-rata @both-sides
  Scenario: The first order at a worse price gets no priority
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | X     | 98.01 |   10 |
      | A     | 98.00 |  100 |
      | B     | 98.00 |  100 |
    When S sells 42 at 98.00
    Then the only fills are:
      | order | price | lots |
      | X     | 98.01 |   10 |
      | A     | 98.00 |   30 |
      | B     | 98.00 |    2 |
    And the book shows what each order has left

  @id-tpr-collar-new-best @TPR-2.4-collar @stated @time-pro-rata @both-sides
  Scenario: A new best price has a priority order of its own
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.01 |  100 |
      | C     | 98.01 |  100 |
    When S sells 32 at 98.00
    Then the only fill is 32 with B at 98.01
    And the book shows what each order has left

  @id-tpr-collar-after-best-goes @TPR-2.4-collar @derived @time-pro-rata @both-sides
  Scenario: It is the best price of the moment that counts
    X has gone when A arrives, so A is the first order at the best price.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 97.99 |   10 |
      | X     | 98.01 |  100 |
    When X cancels
    And A buys 100 at 98.00
    And B buys 100 at 98.00
    And S sells 32 at 98.00
    Then the only fill is 32 with A at 98.00
    And the book shows what each order has left

  @id-tpr-collar-not-inherited @TPR-2.4-collar @derived @time-pro-rata @both-sides
  Scenario: Priority does not pass to the next order
    B was not the first to enter at its price, and A's cancel does not make it so.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  100 |
      | C     | 98.00 |  100 |
    When A cancels
    And S sells 32 at 98.00
    Then the only fills are:
      | order | price | lots |
      | B     | 98.00 |   30 |
      | C     | 98.00 |    2 |
    And the book shows what each order has left

Rule: The priority order fills first, up to the cap
  London Notice 3714, paragraphs 2.4 and 3.2.

  @id-tpr-cap-not-reached @TPR-2.4-cap @TPR-3.2 @stated @time-pro-rata @both-sides
  Scenario: A sale no larger than the cap goes wholly to the priority order
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | W     | 97.99 |   10 |
      | A     | 98.00 |  300 |
      | B     | 98.00 | 9000 |
    When S sells 100 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  100 |
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |  200 |
      | B     | 98.00 | 9000 |
      | W     | 97.99 |   10 |

  @id-tpr-cap-reached @TPR-2.4-cap @stated @time-pro-rata @both-sides
  Scenario Outline: Priority stops at the cap
    Past its cap, A's share of the other 10 lots is under one lot, however its weight is read.
    Given <contract> on 3 June 2013 with a collar of 50 and a cap of <cap>
    And these bids, in order of entry:
      | order | price | lots  |
      | A     | 98.00 |   300 |
      | B     | 98.00 | 90000 |
    When S sells <sale> at 98.00
    Then <sale> lots trade, within these bounds:
      | order | price | at least | at most |
      | A     | 98.00 |    <cap> |  <most> |
      | B     | 98.00 |        9 |      10 |
    And the book shows what each order has left

    Examples:
      | case    | contract       | cap | sale | most |
      | earlier | Euribor        | 200 |  210 |  201 |
      | updated | Short Sterling | 100 |  110 |  101 |

  @id-tpr-cap-then-shared @TPR-2.4-cap @stated @time-pro-rata @both-sides
  Scenario Outline: Once the priority order is filled, the others share the rest
    Given <contract> on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots   |
      | A     | 98.00 | <lots> |
      | B     | 98.00 |    100 |
      | C     | 98.00 |    100 |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <lots> |
      | B     | 98.00 | <to_b> |
      | C     | 98.00 | <to_c> |
    And the book shows what each order has left

    Examples:
      | case              | contract  | lots | sale | to_b | to_c |
      | earlier-under-cap | Euribor   |   60 |   92 |   24 |    8 |
      | updated-at-cap    | Euroswiss |  100 |  132 |   30 |    2 |

  @id-tpr-cap-is-no-limit @TPR-2.4-cap @TPR-2.3 @derived @time-pro-rata @both-sides
  Scenario: The cap limits priority, not what the order can trade
    No volume stays unallocated, so a sale of the whole queue fills the priority order too.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  100 |
    When S sells 400 at 98.00
    Then the only fills are:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  100 |
    And the book is empty

  @id-tpr-cap-in-parts @TPR-2.4-cap @derived @time-pro-rata @both-sides
  Scenario: Priority lasts through several small sales
    The priority order receives all incoming volume up to the cap, so one fill does not end it.
    Given Short Sterling on 3 June 2013 with a collar of 50 and a cap of 100
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |  300 |
      | B     | 98.00 |  900 |
    When S sells 60 at 98.00
    Then the only fill is 60 with A at 98.00
    When T sells 40 at 98.00
    Then the only fill is 40 with A at 98.00
    And the bids are:
      | order | price | lots |
      | A     | 98.00 |  200 |
      | B     | 98.00 |  900 |
