Feature: The notice's two examples
  Tradition SEF Notice 15-29. Sizes are in millions.

  @id-sts-example-50 @STS-example-50 @example @split-the-spread @both-sides
  Scenario: Fifty bid at 8.25 meets fifty offered at 8.5
    The notice names no instrument. Its figures fit only a spread of 13 years or more, and we take its
    one "50M" as a slip for 50MM.
    Given a USD swap spread with a tenor of 13 years
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     |  8.25 |   50 | split the spread |
    Then the only bid is A for 50 at 8.25
    When D sells 50 at 8.5, split the spread
    Then the only fills are:
      | order | price | lots |
      | A     |  8.25 |   25 |
      | A     |   8.5 |   25 |
    And the average price is 8.375
    And the book is empty

  @id-sts-example-10y @STS-example-10y @example @split-the-spread @both-sides
  Scenario: Banks A to F in the 10Y spread
    The notice's "before" book already shows D's offer. Here it is the book that D's offer arrives at.
    Given a USD swap spread with a tenor of 10 years
    And these bids, in order of entry:
      | order | price | lots | terms            |
      | A     |  7.25 |  100 | split the spread |
      | B     |  7.25 |   25 |                  |
      | C     |  7.25 |   50 |                  |
    And these offers, in order of entry:
      | order | price | lots |
      | E     |  7.75 |   25 |
      | F     |  7.75 |   50 |
    Then the bids are:
      | order | price | lots | hidden |
      | A     |  7.25 |  100 |      0 |
      | B     |  7.25 |   25 |      0 |
      | C     |  7.25 |   50 |      0 |
    And the offers are:
      | order | price | lots | hidden |
      | E     |  7.75 |   25 |      0 |
      | F     |  7.75 |   50 |      0 |
    When D sells 100 at 7.5, split the spread
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | D      |   7.5 |   50 |
      | A     | D      |  7.25 |   50 |
    And the average price is 7.375
    And the bids are:
      | order | price | lots | hidden |
      | B     |  7.25 |   25 |      0 |
      | C     |  7.25 |   50 |      0 |
    And the offers are:
      | order | price | lots | hidden |
      | E     |  7.75 |   25 |      0 |
      | F     |  7.75 |   50 |      0 |
