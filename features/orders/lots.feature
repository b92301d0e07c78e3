Feature: Lots

Rule: Sizes are whole numbers of the lot, and are kept exactly

  @id-ord-lot-exact @ORD-lot @foundation @lot-size @each-algorithm @both-sides
  Scenario Outline: Sizes that a double gets wrong add up, to the last lot
    Given any futures contract with a lot of <lot>
    And these offers, in order of entry:
      | order | price  | lots     |
      | A     | 100.00 | <first>  |
      | B     | 100.25 | <second> |
    When T buys <short> at 100.25
    Then the only fills are:
      | order | price  | lots    |
      | A     | 100.00 | <first> |
      | B     | 100.25 | <rest>  |
    And the only offer is B for <lot> at 100.25
    When U buys <lot> at 100.25
    Then the only fill is <lot> with B at 100.25
    And the book is empty

    Examples:
      | case         | lot        | first | second | short      | rest       |
      | tenths       |      0.001 |   0.1 |    0.2 |      0.299 |      0.199 |
      | thousandths  |      0.001 | 1.001 |   4.35 |       5.35 |      4.349 |
      | eight-places | 0.00000001 |  0.29 |   0.57 | 0.85999999 | 0.56999999 |
      | round-lots   |        100 |   300 |    200 |        400 |        100 |

    @extreme
    Examples:
      | case           | lot        | first             | second     | short             | rest       |
      | sixteen-digits | 0.00000001 | 90071992.54740993 | 0.00000003 | 90071992.54740995 | 0.00000002 |

  @id-ord-lot-no-dust @ORD-lot @foundation @lot-size @each-algorithm @both-sides
  Scenario: Fills of 0.1 and 0.2 leave nothing of 0.3, and a cancel gives back the exact remainder
    Given any futures contract with a lot of 0.001
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |  0.3 |
      | B     | 100.25 |  1.1 |
    When T buys 0.1 at 100.00
    Then the only fill is 0.1 with A at 100.00
    When U buys 0.2 at 100.25
    Then the only fill is 0.2 with A at 100.00
    When V buys 0.8 at 100.25
    Then the only fill is 0.8 with B at 100.25
    When B cancels
    Then 0.3 lots of B are cancelled
    And the book is empty

  @id-ord-lot-counted @ORD-lot @foundation @lot-size @price-time @both-sides
  Scenario Outline: 0.1 and 0.7 are enough for an order that needs 0.8
    Given a price-time future with a lot of 0.001
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |  0.1 |
      | B     | 100.00 |  0.7 |
    When T buys 0.8 at 100.00, <terms>
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |  0.1 |
      | B     | 100.00 |  0.7 |
    And the book is empty

    @fok
    Examples:
      | case | terms        |
      | fok  | fill or kill |

    @min-quantity
    Examples:
      | case    | terms                 |
      | minimum | with a minimum of 0.8 |

  @id-ord-lot-iceberg @ORD-lot @foundation @lot-size @iceberg @price-time @both-sides
  Scenario Outline: An iceberg shows and refills in parts of less than one
    Given a price-time future with a lot of <lot>
    And these offers, in order of entry:
      | order | price  | lots   | terms          |
      | A     | 100.00 | <size> | showing <part> |
      | B     | 100.00 | <part> |                |
    When T buys <size> at 100.00
    Then the only fills are:
      | order | price  | lots    |
      | A     | 100.00 | <twice> |
      | B     | 100.00 | <part>  |
    And the offers are:
      | order | price  | lots   | hidden |
      | A     | 100.00 | <part> |      0 |

    Examples:
      | case         | lot        | size       | part       | twice      |
      | thousandths  |      0.001 |        0.3 |        0.1 |        0.2 |
      | eight-places | 0.00000001 | 0.00000087 | 0.00000029 | 0.00000058 |

  @id-ord-lot-auction @ORD-lot @foundation @lot-size @call-auction @price-time @both-sides @extreme
  Scenario: An auction keeps all sixteen digits
    Given a price-time future with a lot of 0.00000001
    When a call starts
    And A sells 90071992.54740995 at 100.00
    And B buys 90071992.54740993 at 100.00
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.00:
      | order | lots              |
      | A     | 90071992.54740993 |
      | B     | 90071992.54740993 |
    And the only offer is A for 0.00000002 at 100.00

Rule: Pro rata shares in lots

  @id-ord-lot-shares @ORD-lot @foundation @lot-size @pro-rata @both-sides
  Scenario Outline: Shares that are whole numbers of the lot are given exactly
    Given a pro rata future with a lot of <lot>
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 | <a>  |
      | B     | 100.00 | <b>  |
    When T buys <size> at 100.00
    Then the only fills are:
      | order | price  | lots   |
      | A     | 100.00 | <to a> |
      | B     | 100.00 | <to b> |
    And the book shows what each order has left

    Examples:
      | case         | lot        | a         | b         | size      | to a       | to b       |
      | thousandths  |      0.001 |      0.29 |      0.71 |       0.1 |      0.029 |      0.071 |
      | eight-places | 0.00000001 | 0.0000003 | 0.0000007 | 0.0000002 | 0.00000006 | 0.00000014 |

  @id-ord-lot-rounding @ORD-lot @foundation @lot-size @pro-rata @both-sides
  Scenario Outline: Other shares are rounded to the lot, and none is lost
    Given a pro rata future with a lot of <lot>
    And these offers, in order of entry:
      | order | price  | lots   |
      | A     | 100.00 | <size> |
      | B     | 100.00 | <size> |
      | C     | 100.00 | <size> |
    When T buys <size> at 100.00
    Then <size> lots trade, within these bounds:
      | order | price  | at least | at most |
      | A     | 100.00 | <down>   | <up>    |
      | B     | 100.00 | <down>   | <up>    |
      | C     | 100.00 | <down>   | <up>    |
    And the book shows what each order has left

    Examples:
      | case         | lot        | size | down       | up         |
      | thousandths  |      0.001 |    1 |      0.333 |      0.334 |
      | eight-places | 0.00000001 |    1 | 0.33333333 | 0.33333334 |
      | round-lots   |        100 | 1000 |        300 |        400 |

Rule: Any other size is refused

  @id-ord-lot-refused @ORD-lot @foundation @lot-size @each-algorithm @both-sides
  Scenario Outline: It is not rounded, though it could trade
    Given any futures contract with a lot of <lot>
    And these offers, in order of entry:
      | order | price  | lots    |
      | A     | 100.00 | <right> |
    When T buys <wrong> at 100.00
    Then T is refused
    When U buys <right> at 100.00
    Then the only fill is <right> with A at 100.00
    And the book is empty

    Examples:
      | case            | lot        | wrong       | right      |
      | under-one-lot   |      0.001 |      0.0005 |      0.001 |
      | between-lots    |      0.001 |      1.0015 |      1.002 |
      | ninth-place     | 0.00000001 | 1.000000001 | 1.00000001 |
      | no-power-of-ten |      0.025 |        0.03 |      0.075 |
      | odd-lot         |        100 |         150 |        200 |

  @id-ord-lot-revision @ORD-lot @foundation @lot-size @revise @each-algorithm @both-sides
  Scenario: A revision is held to the lot
    Given any futures contract with a lot of 0.001
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.00 |    2 |
    When A revises to 1.0005 lots
    Then A is refused
    When A revises to 1.0005 lots and a price of 100.25
    Then A is refused
    When A revises to 1.001 lots
    Then the only offer is A for 1.001 at 100.00
    When T buys 1.002 at 100.00
    Then the only fill is 1.001 with A at 100.00
    And the only bid is T for 0.001 at 100.00

  @id-ord-lot-revision-multiple @ORD-lot @foundation @lot-size @revise @price-time @both-sides
  Scenario Outline: The right number of decimal places is not enough for a revision
    Given a price-time future with a lot of <lot>
    When A sells <size> at 100.00
    And A revises to <wrong> lots
    Then A is refused
    When A revises to <right> lots
    Then the only offer is A for <right> at 100.00

    Examples:
      | case       | lot  | size | wrong | right |
      | quarters   | 0.25 |    2 |   1.3 |  1.25 |
      | round-lots |  100 |  500 |   250 |   200 |

  @id-ord-lot-shown-part @ORD-lot @foundation @lot-size @iceberg @price-time @both-sides
  Scenario: So is the part that an iceberg shows
    Given a price-time future with a lot of 0.001
    When A sells 0.03 at 100.00, showing 0.0105
    Then A is refused
    When B sells 0.03 at 100.00, showing 0.011
    Then the offers are:
      | order | price  | lots  | hidden |
      | B     | 100.00 | 0.011 |  0.019 |

  @id-ord-lot-own-market @ORD-lot @foundation @lot-size @each-algorithm @both-sides
  Scenario: Each market has its own lot, which is 1 if none is given
    Given any futures contract with a lot of 0.001
    And another market, M, in any futures contract
    When A sells 1.5 at 100.00, in M
    Then A is refused
    When B sells 1.5 at 100.00
    And C sells 2 at 100.00, in M
    Then the only offer is B for 1.5 at 100.00
    And the offers in M are:
      | order | price  | lots |
      | C     | 100.00 |    2 |
