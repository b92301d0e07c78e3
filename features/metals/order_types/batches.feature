Feature: Market making orders
  NYSE Liffe Notice 1/2008, paragraph 8.1(ii). A market making order is a batch of bids and offers from
  one trader mnemonic. A firm first asks for the mnemonic to be enabled; an engine may say no then, or
  when the batch comes. No binding scenario has two bids, or two offers, of a batch in one series.

Rule: A batch holds up to 65 bids and 65 offers

  @id-met-batch-size @MET-8.1ii @stated @batches @priority-pro-rata
  Scenario Outline: One order too many on a side is refused; 65 and 65 all rest
    Given <contract>
    And 66 series of it in all
    When market maker F asks to enable AAA for batches in <contract>
    And AAA sends batch P of <bids> bids and <offers> offers, a series to each
    Then P is refused
    When AAA sends batch Q of 65 bids and 65 offers, a series to each
    Then Q is accepted
    And the book shows what each order has left

    Examples:
      | case          | contract       | bids | offers |
      | gold-bids     | gold options   |   66 |      1 |
      | gold-offers   | gold options   |    1 |     66 |
      | silver-bids   | silver options |   66 |      0 |
      | silver-offers | silver options |    0 |     66 |

  @id-met-batch-across-series @MET-8.1ii @derived @batches @priority-pro-rata
  Scenario: A batch can hold orders in several series, and they trade like any others
    Given gold options
    And another market, M, in gold options with delivery in February 2009
    And these offers, in order of entry:
      | order | price | lots |
      | S     | 20.00 |    4 |
    When market maker F asks to enable AAA for batches in gold options
    And AAA sends batch Q:
      | order | side  | price | lots | market |
      | A     | bid   | 20.00 |    9 | L      |
      | B     | offer | 21.00 |    7 | M      |
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | S      | 20.00 |    4 |
    And the only bid is A for 5 at 20.00
    And the offers in M are:
      | order | price | lots |
      | B     | 21.00 |    7 |

  @id-met-batch-preference @MET-8.1ii @MET-7.3-dmm @derived @batches @market-makers @priority-pro-rata @both-sides
  Scenario: An order from a batch gets the market maker's 8%
    Only a designated market maker can send a batch. Of 25 lots, 8% is 2, which is all of B. A was too
    small for the flag, and C only joined it.
    Given silver options
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 20.00 |    4 |
      | C     | 20.00 |   88 |
    When market maker F asks to enable AAA for batches in silver options
    And AAA sends batch Q:
      | order | side | price | lots |
      | B     | bid  | 20.00 |    2 |
    And S sells 25 at 20.00
    Then the only fills are:
      | order | price | lots |
      | A     | 20.00 |    1 |
      | C     | 20.00 |   22 |
      | B     | 20.00 |    2 |

Rule: Batches are for designated market makers, in options only

  @id-met-batch-futures @MET-8.1ii @stated @batches @priority-pro-rata
  Scenario Outline: A market maker's batch is refused in a future, and taken in the option
    Given <option>
    And another market, M, in <future>
    When market maker F asks to enable AAA for batches in <option>
    And market maker F asks to enable AAA for batches in <future>
    And AAA sends batch P of 1 bid and 1 offer in M
    Then P is refused
    When AAA sends batch Q of 1 bid and 1 offer
    Then Q is accepted
    And the book shows what each order has left

    Examples:
      | case        | future      | option         |
      | gold        | gold        | gold options   |
      | mini-gold   | mini gold   | gold options   |
      | silver      | silver      | silver options |
      | mini-silver | mini silver | silver options |

  @id-met-batch-members @MET-8.1ii @stated @batches @priority-pro-rata
  Scenario Outline: An ordinary member's batch is refused, and a market maker's is taken
    Given <contract>
    When ordinary member G asks to enable BBB for batches in <contract>
    And market maker F asks to enable AAA for batches in <contract>
    And BBB sends batch P of 1 bid and 1 offer
    Then P is refused
    When AAA sends batch Q of 1 bid and 1 offer
    Then Q is accepted
    And the book shows what each order has left

    Examples:
      | case           | contract       |
      | gold-options   | gold options   |
      | silver-options | silver options |

Rule: A market maker has one mnemonic enabled for batches in each option contract

  @id-met-batch-one-mnemonic @MET-8.1ii-itm @stated @batches @priority-pro-rata
  Scenario Outline: Asking for a second does not give it two
    Given <contract>
    When market maker F asks to enable AAA for batches in <contract>
    And market maker F asks to enable BBB for batches in <contract>
    Then just one of AAA and BBB can send a batch

    Examples:
      | case           | contract       |
      | gold-options   | gold options   |
      | silver-options | silver options |

  @id-met-batch-each-contract @MET-8.1ii-itm @stated @batches @priority-pro-rata
  Scenario: It can have a different one in each contract, and each works only in its own
    Given gold options
    And another market, M, in silver options
    When market maker F asks to enable AAA for batches in gold options
    And market maker F asks to enable BBB for batches in silver options
    And BBB sends batch N of 1 bid and 1 offer
    Then N is refused
    When AAA sends batch O of 1 bid and 1 offer in M
    Then O is refused
    When AAA sends batch P of 1 bid and 1 offer
    And BBB sends batch Q of 1 bid and 1 offer in M
    Then Q is accepted
    And the book shows what each order has left

  @id-met-batch-each-maker @MET-8.1ii-itm @stated @batches @priority-pro-rata
  Scenario: Each market maker has its own, and a mnemonic that nobody enabled has none
    Given gold options
    When market maker F asks to enable AAA for batches in gold options
    And market maker G asks to enable BBB for batches in gold options
    And CCC sends batch O of 1 bid and 1 offer
    Then O is refused
    When AAA sends batch P of 1 bid and 1 offer
    And BBB sends batch Q of 1 bid and 1 offer
    Then Q is accepted
    And the book shows what each order has left

Rule: What the notice leaves open

  @id-met-batch-one-series @MET-8.1ii @interpretation @reading-batch-series @batches @priority-pro-rata
  Scenario: All of a batch can be in one series
    Given gold options
    When market maker F asks to enable AAA for batches in gold options
    And AAA sends batch Q of 65 bids and 65 offers
    Then Q is accepted
    And the book shows what each order has left

  @id-met-batch-second-mnemonic @MET-8.1ii-itm @interpretation @reading-second-mnemonic @batches @priority-pro-rata
  Scenario: The first mnemonic stays, and the second is refused
    Given gold options
    When market maker F asks to enable AAA for batches in gold options
    And market maker F asks to enable BBB for batches in gold options
    And BBB sends batch P of 1 bid and 1 offer
    Then P is refused
    When AAA sends batch Q of 1 bid and 1 offer
    Then Q is accepted

  @id-met-batch-bad-order @MET-8.1ii @interpretation @reading-bad-batch-order @batches @priority-pro-rata
  Scenario Outline: One bad order refuses the whole batch
    Given gold options
    When market maker F asks to enable AAA for batches in gold options
    And AAA sends batch P:
      | order   | side  | price   | lots |
      | A       | bid   |   20.00 |    9 |
      | <order> | offer | <price> |    9 |
    Then P is refused
    When AAA sends batch Q:
      | order | side  | price | lots |
      | C     | bid   | 20.00 |    9 |
      | D     | offer | 21.00 |    9 |
    Then the book shows what each order has left

    Examples:
      | case         | order | price  |
      | off-the-tick | B     | 21.005 |
      | repeated-id  | A     |  21.00 |
