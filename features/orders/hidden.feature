Feature: Hidden orders

Rule: A hidden order is never shown, and trades before any worse price

  @id-ord-hidden @ORD-hidden @foundation @hidden-orders @each-algorithm @both-sides
  Scenario: It trades at its own price, and stays unseen after a part fill
    Given any contract
    And these offers, in order of entry:
      | order | price  | lots |
      | A     | 100.25 |    9 |
    When H sells 7 at 100.00, hidden
    Then the only offer is A for 9 at 100.25
    When T buys 3 at 100.25
    Then the only fill is 3 with H at 100.00
    And the only offer is A for 9 at 100.25
    When U buys 6 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | H     | 100.00 |    4 |
      | A     | 100.25 |    2 |
    And the only offer is A for 7 at 100.25

  @id-ord-hidden-takes @ORD-hidden @foundation @hidden-orders @price-time @both-sides
  Scenario: It takes on arrival, from shown and hidden orders, and what is left rests unseen until cancelled
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | A     | 100.00 |    2 |        |
      | G     | 100.25 |    3 | hidden |
      | F     | 100.50 |    4 | hidden |
    When H buys 9 at 100.25, hidden
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    2 |
      | G     | 100.25 |    3 |
    And the book is empty
    When H cancels
    Then 4 lots of H are cancelled
    When S sells 1 at 100.25
    Then the only offer is S for 1 at 100.25

  @id-ord-hidden-status @ORD-hidden @foundation @hidden-orders @order-status @price-time @both-sides
  Scenario: Its status has all that is left, and nothing visible
    Given a price-time future
    When H sells 7 at 100.00, hidden
    Then H has 7 lots left, showing 0
    When T buys 3 at 100.00
    Then the only fill is 3 with H at 100.00
    And H has 4 lots left, showing 0
    And the book is empty

  @id-ord-hidden-revised @ORD-hidden @foundation @hidden-orders @revise @price-time @both-sides
  Scenario: It stays hidden through revisions
    Given a price-time future
    When H sells 7 at 100.25, hidden
    And H revises to 9 lots
    Then the book is empty
    When H revises to a price of 100.00
    Then the book is empty
    When T buys 10 at 100.00
    Then the only fill is 9 with H at 100.00
    And the only bid is T for 1 at 100.00

  @id-ord-hidden-market @ORD-hidden @foundation @hidden-orders @market-orders @price-time @both-sides
  Scenario: A market order finds it in a book that looks empty
    Given a price-time future
    When H sells 7 at 100.00, hidden
    And T buys 5 at market
    Then the only fill is 5 with H at 100.00
    And the book is empty

  @id-ord-hidden-fok @ORD-hidden @foundation @hidden-orders @fok @price-time @both-sides
  Scenario: It counts for fill-or-kill, if it is within the limit
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | A     | 100.00 |    4 |        |
      | H     | 100.25 |    6 | hidden |
      | G     | 100.50 |    9 | hidden |
    When T buys 11 at 100.25, fill or kill
    Then T is killed
    When U buys 10 at 100.25, fill or kill
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    4 |
      | H     | 100.25 |    6 |
    And the book is empty

  @id-ord-hidden-pro-rata @ORD-hidden @foundation @hidden-orders @pro-rata @both-sides
  Scenario: Under pro rata too, all of it trades before the next price
    Its share at its own price is open.
    Given a pro rata future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | A     | 100.00 |   10 |        |
      | H     | 100.00 |   30 | hidden |
      | B     | 100.00 |   20 |        |
      | C     | 100.25 |    9 |        |
    When T buys 61 at 100.25
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |   10 |
      | H     | 100.00 |   30 |
      | B     | 100.00 |   20 |
      | C     | 100.25 |    1 |
    And the only offer is C for 8 at 100.25

Rule: By price and time, it comes after the orders that were showing, and after earlier hidden ones
  Its rank against later orders and refills is open.

  @id-ord-hidden-rank @ORD-hidden @foundation @hidden-orders @price-time @both-sides
  Scenario: Hidden orders wait their turn, whatever their size, and a part fill keeps the place
    Given a price-time future
    And these offers, in order of entry:
      | order | price  | lots | terms  |
      | A     | 100.00 |    5 |        |
      | H     | 100.00 |    4 | hidden |
      | G     | 100.00 |    9 | hidden |
    Then the only offer is A for 5 at 100.00
    When T buys 7 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | A     | 100.00 |    5 |
      | H     | 100.00 |    2 |
    When U buys 3 at 100.00
    Then the only fills are:
      | order | price  | lots |
      | H     | 100.00 |    2 |
      | G     | 100.00 |    1 |
    And the book is empty
