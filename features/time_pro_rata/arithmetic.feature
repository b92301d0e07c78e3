Feature: The formulas hold at any depth, and exactly
  London Notice 3714, paragraphs 2.2, 2.3 and 3.1, set no limit on volume, and round only true
  fractions.

Rule: A deep book shares as a shallow one does
  The fourth power of the total passes 63 bits at 55,109 lots, and 64 bits at 65,536.

  @id-tpr-deep @derived @time-pro-rata @both-sides
  Scenario Outline: Two equal orders divide 15 to 1, or 3 to 1, however large
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots   |
      | A     | 98.00 | <each> |
      | B     | 98.00 | <each> |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    @TPR-3.1
    Examples: The updated formula
      | case                 | contract       | each   | sale   | to_a   | to_b  |
      | within-63-bits       | Short Sterling |  27554 |     16 |     15 |     1 |
      | over-63-bits         | Short Sterling |  27555 |   1600 |   1500 |   100 |
      | over-64-bits         | Short Sterling |  32768 |   1600 |   1500 |   100 |
      | product-over-64-bits | Short Sterling |  20000 |  16000 |  15000 |  1000 |
      | a-million            | Euroswiss      | 500001 | 160000 | 150000 | 10000 |

    @TPR-2.2
    Examples: The earlier formula
      | case                | contract | each    | sale    | to_a    | to_b   |
      | square-over-32-bits | Euribor  |   40001 |    4000 |    3000 |   1000 |
      | square-times-sale   | Euribor  | 2000001 | 2000000 | 1500000 | 500000 |

Rule: A share that is a whole number is not rounded
  Each book below has a whole share that some way of writing the formula in doubles puts just under its
  true value, so that it loses a lot.

  @id-tpr-exact-two @TPR-2.3-down @derived @time-pro-rata @both-sides
  Scenario Outline: Whole shares of two orders
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 | <a>  |
      | B     | 98.00 | <b>  |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
    And the book shows what each order has left

    Examples:
      | case  | a   | b   | sale | to_a | to_b |
      | 49ths | 250 | 100 |   49 |   45 |    4 |
      | 16ths |  28 |  84 |   32 |   14 |   18 |

  @id-tpr-exact-three @TPR-2.3-down @derived @time-pro-rata @both-sides
  Scenario Outline: Whole shares of three orders
    Given <contract> on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 | <a>  |
      | B     | 98.00 | <b>  |
      | C     | 98.00 | <c>  |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
      | C     | 98.00 | <to_c> |
    And the book shows what each order has left

    Examples:
      | case          | contract       | a      | b      | c      | sale  | to_a  | to_b  | to_c |
      | 144ths        | Euribor        |      1 |      4 |      7 |     6 |     1 |     3 |    2 |
      | 256ths        | Short Sterling |    700 |   1400 |    700 |   512 |   350 |   160 |    2 |
      | 81sts         | Short Sterling |   1320 |   1320 |   1320 |   162 |   130 |    30 |    2 |
      | 625ths        | Euroswiss      |    369 |   1107 |    369 |   625 |   369 |   255 |    1 |
      | 625ths-deeper | Euroswiss      |   3690 |  11070 |   3690 |   625 |   369 |   255 |    1 |
      | over-53-bits  | Short Sterling | 322080 | 805200 | 805200 | 62208 | 32208 | 28125 | 1875 |

  @id-tpr-exact-four @TPR-2.3-down @derived @time-pro-rata @both-sides
  Scenario Outline: Whole shares of four orders
    Given Euribor on 3 June 2013
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 | <a>  |
      | B     | 98.00 | <b>  |
      | C     | 98.00 | <c>  |
      | D     | 98.00 | <d>  |
    When S sells <sale> at 98.00
    Then the only fills are:
      | order | price | lots   |
      | A     | 98.00 | <to_a> |
      | B     | 98.00 | <to_b> |
      | C     | 98.00 | <to_c> |
      | D     | 98.00 | <to_d> |
    And the book shows what each order has left

    Examples:
      | case         | a       | b        | c       | d        | sale | to_a | to_b | to_c | to_d |
      | 25ths        |     180 |      180 |     360 |      180 |   50 |   18 |   14 |   16 |    2 |
      | 100ths       |      38 |      114 |     114 |      114 |  200 |   38 |   90 |   54 |   18 |
      | over-53-bits | 4427829 | 22139145 | 4427829 | 17711316 |  363 |   63 |  225 |   27 |   48 |
