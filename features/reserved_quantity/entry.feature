Feature: Which orders can have a reserved quantity
  This is the venue's policy. It holds in the plain and the metals contracts.

Rule: It exists from trade date 29 July 2013, in futures only
  NYSE Liffe US reserved quantity notice, paragraph 1.1.

  @id-rq-date-before @RQ-1.1-date @stated @iceberg @reserved-quantity @each-algorithm @constant
  Scenario: On the last trade date before, it is refused
    Given any futures contract on Friday 26 July 2013
    When A buys 50 at 98.00, showing 10
    Then A is refused
    When B buys 50 at 98.00
    Then the only bid is B for 50 at 98.00

  @id-rq-date-from @RQ-1.1-date @stated @iceberg @reserved-quantity @each-algorithm @constant
  Scenario: On the first day, it is accepted
    Given any futures contract on Monday 29 July 2013
    When A buys 50 at 98.00, showing 10
    Then the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     40 |

  @id-rq-options @RQ-1.1-futures @stated @iceberg @reserved-quantity @priority-pro-rata @both-sides
  Scenario Outline: An option order with it is refused; the same order in the future is accepted
    Given <future>
    And another market, M, in <option>
    When A buys 50 at 20.00, showing 10, in M
    Then A is refused
    When B buys 50 at 20.00, showing 10
    And C buys 50 at 20.00, in M
    Then the bids are:
      | order | price | lots | hidden |
      | B     | 20.00 |   10 |     40 |
    And the bids in M are:
      | order | price | lots |
      | C     | 20.00 |   50 |

    Examples:
      | case   | future | option         |
      | gold   | gold   | gold options   |
      | silver | silver | silver options |

  @id-rq-options-revision @RQ-1.1-futures @RQ-2.6 @derived @iceberg @reserved-quantity @priority-pro-rata @revise
  Scenario: A revision cannot add it to an option order
    Revisions are under the same restrictions as new orders.
    Given gold options
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |   50 |
    When A revises to 40 lots and showing 10
    Then A is refused
    When A revises to 40 lots
    Then the only bid is A for 40 at 20.00

  @id-rq-date-revision @RQ-1.1-date @RQ-2.6 @derived @iceberg @reserved-quantity @each-algorithm @revise @constant
  Scenario: A revision cannot add it before the start date
    Revisions are under the same restrictions as new orders.
    Given any futures contract on Friday 26 July 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   50 |
    When A revises to 40 lots and showing 10
    Then A is refused
    When A revises to 40 lots
    Then the only bid is A for 40 at 98.00

Rule: It is for ordinary and good-till-cancelled limit orders
  NYSE Liffe US reserved quantity notice, paragraphs 2.2 and 2.3.

  @id-rq-limit-orders @RQ-2.2 @stated @iceberg @reserved-quantity @each-algorithm
  Scenario Outline: A limit order can have it
    Given any futures contract
    When A buys 50 at 98.00, showing 10, <lasting>
    Then the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |   10 |     40 |

    Examples: Ordinary
      | case | lasting     |
      | day  | for the day |

    @gtc
    Examples: Good till cancelled
      | case | lasting             |
      | gtc  | good till cancelled |

  @id-rq-market-order @RQ-2.3 @stated @iceberg @reserved-quantity @market-orders @each-algorithm @both-sides
  Scenario: A market order cannot
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |   50 |
    When S sells 20 at market, showing 10
    Then S is refused
    When T sells 20 at market
    Then the only fill is 20 with A at 98.00
    And the only bid is A for 30 at 98.00

Rule: The visible quantity is one lot or more, below the total, and a tenth of it or more
  NYSE Liffe US reserved quantity notice, paragraphs 2.4 and 2.5.

  @id-rq-limits @stated @iceberg @reserved-quantity @each-algorithm @both-sides
  Scenario Outline: Just outside a limit is refused; just inside is accepted
    Given any futures contract
    When A buys <wrong_total> at 98.00, showing <wrong>
    Then A is refused
    When B buys <total> at 98.00, showing <right>
    Then the bids are:
      | order | price | lots    | hidden   |
      | B     | 98.00 | <right> | <hidden> |

    @RQ-2.4-one
    Examples: One lot or more
      | case       | wrong_total | wrong | total | right | hidden |
      | zero       |           5 |     0 |     5 |     1 |      4 |
      | half-a-lot |           5 |   0.5 |     5 |     1 |      4 |
      | negative   |           5 |    -1 |     5 |     1 |      4 |

    @RQ-2.4-less
    Examples: Below the total
      | case  | wrong_total | wrong | total | right | hidden |
      | equal |          10 |    10 |    10 |     9 |      1 |
      | above |          10 |    11 |    10 |     9 |      1 |

    @RQ-2.4-tenth
    Examples: A tenth or more
      | case            | wrong_total | wrong | total | right | hidden |
      | total-one-over  |         101 |    10 |   100 |    10 |     90 |
      | tenth-rounds-up |          95 |     9 |    95 |    10 |     85 |

  @id-rq-not-a-multiple @RQ-2.5-multiple @stated @iceberg @reserved-quantity @each-algorithm
  Scenario: The visible quantity need not divide the total evenly
    Given any futures contract
    And these bids, in order of entry:
      | order | price | lots | terms     |
      | A     | 98.00 |   25 | showing 7 |
    When S sells 21 at 98.00
    Then the only fill is 21 with A at 98.00
    And the bids are:
      | order | price | lots | hidden |
      | A     | 98.00 |    4 |      0 |
