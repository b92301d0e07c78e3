Feature: The TOP order
  Under O here, TOP Min is 3 and TOP Max is 40. Without a TOP, orders of 10 and 30 share 20 lots as 5 and 15.

Rule: Who is TOP, and for how many lots

  @id-cme-top-remainder @CME-top @example @cme-o @both-sides
  Scenario: What rests of an aggressor is TOP, and its fills on entry do not count
    Given a future under algorithm O
    When B buys 45 at 100
    And S sells 50 at 100
    Then the only fill is 45 with B at 100
    When C sells 95 at 100
    And T buys 10 at 100
    Then the only fills are:
      | order | price | lots |
      | S     |   100 |    5 |
      | C     |   100 |    5 |

  @id-cme-top-max-example @CME-top @example @cme-o @both-sides
  Scenario: It displaces the TOP before it, and is TOP for its first 40 lots
    Given a future under algorithm O
    When B buys 45 at 100
    And Old sells 25 at 102
    And S sells 200 at 100
    Then the only fill is 45 with B at 100
    When C sells 115 at 100
    And T buys 40 at 100
    Then the only fill is 40 with S at 100
    When U buys 20 at 100
    Then the only fills are:
      | order | price | lots |
      | S     |   100 |   10 |
      | C     |   100 |   10 |

  @id-cme-open-displaced-top @CME-top-life @interpretation @reading-displaced-top @cme-o
  Scenario: The TOP that was displaced does not return
    Given a future under algorithm O
    When Old sells 25 at 102
    And S sells 155 at 100
    And S cancels
    And D sells 75 at 102
    And V buys 20 at 102
    Then the only fills are:
      | order | price | lots |
      | Old   |   102 |    5 |
      | D     |   102 |   15 |

  @id-cme-top-worse-price @CME-top-life @stated @cme-o @revise @both-sides
  Scenario: A TOP that moves to a worse price is one no more
    Given a future under algorithm O
    When A sells 10 at 100
    And B sells 2 at 100
    And C sells 30 at 102
    And A revises to a price of 102
    And T buys 22 at 102
    Then the only fills are:
      | order | price | lots |
      | B     |   100 |    2 |
      | C     |   102 |   15 |
      | A     |   102 |    5 |

  @id-cme-top-corn @CME-top @stated @cme-corn @both-sides
  Scenario: In corn, the 100 lots of TOP Max add up over several aggressors
    Of the last 10 lots, 4 go by time and the other 6 are shared about equally.

    Given the corn future
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 450.25 |  150 |
      | B     | 450.25 |   50 |
    When T buys 60 at 450.25
    Then the only fill is 60 with A at 450.25
    When U buys 40 at 450.25
    Then the only fill is 40 with A at 450.25
    When V buys 10 at 450.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 450.25 |    7 |
      | B     | 450.25 |    3 |

  @id-cme-top-min @CME-top @CME-top-life @stated @cme-o @both-sides
  Scenario Outline: The first order at the best price that shows TOP Min is TOP
    Given a future under algorithm O
    And these offers, in order of entry:
      | order | price  | lots    |
      | A     | 100.00 | <first> |
      | B     | 100.00 |      10 |
      | C     | 100.00 |      90 |
    When T buys 3 at 100.00
    Then the only fill is 3 with <top> at 100.00

    Examples:
      | case           | first | top |
      | at-the-minimum |     3 | A   |
      | below-it       |     2 | B   |

  @id-cme-top-shown @CME-top @stated @cme-o @iceberg @both-sides
  Scenario: An iceberg that shows less than TOP Min is not TOP
    Given a future under algorithm O
    And these offers, in order of entry:
      | order | price  | lots | terms     |
      | A     | 100.00 |   15 | showing 2 |
      | B     | 100.00 |    2 |           |
    When T buys 2 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    1 |
      | B     | 100.00 |    1 |

Rule: How long it stays TOP

  @id-cme-top-cancel @CME-top-life @stated @cme-o @both-sides
  Scenario Outline: A cancel passes it to no order that waits, and only at a fresh price to a later one
    Given a future under algorithm O
    When Top sells 10 at <price>
    And A sells 10 at 100.25
    And Top cancels
    And B sells 30 at 100.25
    And T buys 20 at 100.25
    Then the only fills are:
      | order | price  | lots   |
      | A     | 100.25 | <to A> |
      | B     | 100.25 | <to B> |

    Examples:
      | case                       | price  | to A | to B |
      | at-its-price               | 100.25 |    5 |   15 |
      | a-price-that-never-had-one | 100.00 |    0 |   20 |

  @id-cme-top-small-better @CME-top-life @stated @cme-o @both-sides
  Scenario: A better price that is too small to be TOP takes nothing from it
    Given a future under algorithm O
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |   10 |
      | B     | 100.25 |   30 |
      | C     | 100.00 |    2 |
    When T buys 14 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | C     | 100.00 |    2 |
      | A     | 100.25 |   10 |
      | B     | 100.25 |    2 |

  @id-cme-top-revision @CME-top-life @stated @cme-o @revise @both-sides
  Scenario Outline: A reduction keeps it, and an increase loses it
    Given a future under algorithm O
    And these offers, in order of entry:
      | order | price  | lots     |
      | A     | 100.00 | <before> |
      | B     | 100.00 |       30 |
    When A revises to 10 lots
    And T buys 20 at 100.00
    Then the only fills are:
      | order | price  | lots   |
      | A     | 100.00 | <to A> |
      | B     | 100.00 | <to B> |

    Examples:
      | case      | before | to A | to B |
      | reduction |     11 |   10 |   10 |
      | increase  |      9 |    5 |   15 |

  @id-cme-top-account @CME-top-life @CME-account @stated @cme-o @revise @account-revision @both-sides
  Scenario: A new account loses it
    Given a future under algorithm O
    When A sells 10 at 100.00, with account "AC1"
    And B sells 30 at 100.00
    And A revises to the account "AC2"
    And T buys 20 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.00 |   15 |

  @id-cme-top-refill @CME-top-life @stated @cme-o @iceberg @both-sides
  Scenario: An iceberg's next slice is not TOP, even if it is alone
    Given a future under algorithm O
    When A sells 30 at 100.00, showing 10
    And T buys 10 at 100.00
    Then the only fill is 10 with A at 100.00
    When B sells 30 at 100.00
    And U buys 20 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.00 |   15 |

  @id-cme-top-weekend @CME-top-life @stated @cme-o @gtc @both-sides
  Scenario: It is lost over a weekend
    Given a future under algorithm O on 6 June 2025
    And these offers, in order of entry:
      | order | price  | lots | terms               |
      | A     | 100.00 |   10 | good till cancelled |
      | B     | 100.00 |   30 | good till cancelled |
    When the clock reaches 14:00 UTC on 9 June 2025
    And T buys 20 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | B     | 100.00 |   15 |
