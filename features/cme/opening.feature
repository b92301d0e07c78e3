Feature: The opening price
  The reference price of the protocol stands for the last settlement price. CME's own examples are pictures, so these
  figures are ours. The limits are a tick apart, since it is open whether a price with no order can be chosen.

Rule: The most matched, then the least unmatched, then the side of that, then the settlement price

  @id-cme-opening-price @CME-opening @derived @each-algorithm @call-auction @both-sides
  Scenario Outline: Five lots can trade at either of two prices
    Given any contract
    When a call starts
    And A buys <bid> at 100.25
    And B sells <offered> at 100.00
    And the call ends, with a reference price of <settlement>
    Then the auction fills these, at <price>:
      | order | lots |
      | A     |    5 |
      | B     |    5 |

    Examples:
      | case              | bid | offered | settlement | price  |
      | unmatched-to-buy  |   8 |       5 |      99.00 | 100.25 |
      | unmatched-to-sell |   5 |       8 |     101.00 | 100.00 |
      | settled-above     |   5 |       5 |     101.00 | 100.25 |
      | settled-below     |   5 |       5 |      99.00 | 100.00 |

  @id-cme-opening-least-unmatched @CME-opening @derived @each-algorithm @call-auction @both-sides
  Scenario: One lot is unmatched at the lower price, and nine at the higher
    Given any contract
    When a call starts
    And A buys 5 at 100.25
    And B buys 1 at 100.00
    And C sells 5 at 100.00
    And D sells 9 at 100.25
    And the call ends, with a reference price of 101.00
    Then the auction fills these, at 100.00:
      | order | lots |
      | A     |    5 |
      | C     |    5 |

Rule: Stops join the opening

  @id-cme-opening-stops @CME-opening-stops @derived @each-algorithm @call-auction @stop-limit @both-sides
  Scenario: Each price sets off the next stop, until one sets off no more
    The price is first 100.25, for 5 lots. With K it is 100.50, for 8. With M too it is 100.75, for 20.

    Given any contract
    And the last trade was at 100.00
    When K buys 8 at 100.75, triggered at 100.25
    And M buys 12 at 100.75, triggered at 100.50
    And N buys 7 at 101.25, triggered at 101.00
    And a call starts
    And B buys 5 at 100.25
    And S1 sells 5 at 100.25
    And S2 sells 10 at 100.50
    And S3 sells 30 at 100.75
    And the call ends, with a reference price of 100.00
    Then the auction fills these, at 100.75:
      | order | lots |
      | K     |    8 |
      | M     |   12 |
      | S1    |    5 |
      | S2    |   10 |
      | S3    |    5 |
    And the only bid is B for 5 at 100.25
