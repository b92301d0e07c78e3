Feature: Orders sized in money
  A sum cannot be reflected, so each side has its own row. Whether one more lot is taken where that comes nearer the
  sum is open, so less than half a lot's worth is left over here.

Rule: It takes the best prices in turn, for as many whole lots as its sum covers

  @id-ord-funds-sweep @ORD-funds @foundation @funds-orders @each-algorithm
  Scenario Outline: Each lot counts at its own price
    Given any contract
    And these <resting>, in order of entry:
      | order | price   | lots |
      | B     |  100.00 |    4 |
      | A     |  <best> |    3 |
      | C     | <worst> |   20 |
    When M <takes> <sum> worth at market
    Then the only fills are:
      | order | price   | lots     |
      | A     |  <best> |        3 |
      | B     |  100.00 | <second> |
      | C     | <worst> |  <third> |
    And the book shows what each order has left

    Examples:
      | case             | resting | takes | best   | worst  | sum     | second | third |
      | buy-exact        | offers  | buys  |  80.00 | 125.25 | 1266.25 |      4 |     5 |
      | buy-with-change  | offers  | buys  |  80.00 | 125.25 |    1320 |      4 |     5 |
      | buy-one-price    | offers  | buys  |  80.00 | 125.25 |     240 |      0 |     0 |
      | sell-exact       | bids    | sells | 125.25 |  80.00 | 1175.75 |      4 |     5 |
      | sell-with-change | bids    | sells | 125.25 |  80.00 |    1210 |      4 |     5 |
      | sell-one-price   | bids    | sells | 125.25 |  80.00 |  375.75 |      0 |     0 |

  @id-ord-funds-stops-short @ORD-funds @foundation @funds-orders @each-algorithm
  Scenario: A sell stops at the first price that it cannot clear, though its change would cover a lower one
    Given any contract
    And these bids, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     |  20.00 |    9 |
    When M sells 340 worth at market
    Then the only fill is 3 with A at 100.00
    And the book shows what each order has left

  @id-ord-funds-never-rests @ORD-funds @foundation @funds-orders @each-algorithm @both-sides
  Scenario: With more than the book can take, it does not rest or wait
    Given any contract
    When A sells 3 at 100.00
    And M buys 1000 worth at market
    Then the only fill is 3 with A at 100.00
    And the book is empty
    When B sells 2 at 100.00
    Then the only offer is B for 2 at 100.00

  @id-ord-funds-exact @ORD-funds @foundation @funds-orders @each-algorithm @both-sides
  Scenario: 3.30 covers three lots at 1.10, though a double makes it less
    Given any futures contract with a tick of 0.01
    When A sells 9 at 1.10
    And M buys 3.30 worth at market
    Then the only fill is 3 with A at 1.10
    And the only offer is A for 6 at 1.10

  @id-ord-funds-lots @ORD-funds @foundation @funds-orders @lot-size @price-time @both-sides
  Scenario Outline: It trades in the instrument's lots
    Given a price-time future with a lot of <lot>
    When A sells <size> at 30.00
    And M buys <sum> worth at market
    Then the only fill is <filled> with A at 30.00
    And the book shows what each order has left

    Examples:
      | case         | lot        | size | sum  | filled     |
      | thousandths  |      0.001 |    5 |  100 |      3.333 |
      | eight-places | 0.00000001 |    5 |   10 | 0.33333333 |
      | round-lots   |        100 |  500 | 7000 |        200 |

  @id-ord-funds-queue @ORD-funds @foundation @funds-orders @both-sides
  Scenario Outline: The lots at one price go by the algorithm
    Given <contract>
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |   30 |
      | B     | 100.00 |   70 |
    When M buys 4020 worth at market
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 | <a>  |
      | B     | 100.00 | <b>  |
    And the book shows what each order has left

    @price-time
    Examples:
      | case       | contract            | a  | b  |
      | price-time | a price-time future | 30 | 10 |

    @pro-rata
    Examples:
      | case     | contract          | a  | b  |
      | pro-rata | a pro rata future | 12 | 28 |

  @id-ord-funds-unseen @ORD-funds @foundation @funds-orders @price-time @both-sides
  Scenario Outline: It takes lots that do not show
    Given a price-time future
    When A sells 30 at 100.00, <terms>
    And M buys 2500 worth at market
    Then the only fill is 25 with A at 100.00
    When A cancels
    Then 5 lots of A are cancelled

    @iceberg
    Examples:
      | case    | terms      |
      | reserve | showing 10 |

    @hidden-orders
    Examples:
      | case   | terms  |
      | hidden | hidden |

Rule: With nothing to trade, it changes nothing

  @id-ord-funds-nothing @ORD-funds @foundation @funds-orders @each-algorithm @both-sides
  Scenario: An empty book, or a sum too small for a lot
    Given any contract
    When M buys 500 worth at market
    Then M is killed
    When A sells 9 at 100.00
    And N buys 40 worth at market
    Then N is killed
    And the only offer is A for 9 at 100.00

  @id-ord-funds-refused @ORD-funds @foundation @funds-orders @each-algorithm @both-sides
  Scenario Outline: A sum of zero or less is refused
    Given any contract
    When A sells 9 at 100.00
    And M buys <sum> worth at market
    Then M is refused
    And the only offer is A for 9 at 100.00

    Examples:
      | case       | sum  |
      | zero       |    0 |
      | below-zero | -300 |
