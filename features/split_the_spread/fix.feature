Feature: Split the spread over FIX

Rule: Over FIX 5.0 SP2 the flag travels in the Discretion tags
  Tradition SEF Notice 15-29, Addition to Functionality. The notice names the tags but no values; ours is
  DiscretionInst (388) = 4, and a venue may configure its own within those tags. An engine that is reached
  by another transport has no tags to read: there this shows only that the flag belongs to each order.

  @id-sts-fix-discretion @STS-fix @stated @split-the-spread @both-sides
  Scenario: Orders with the Discretion tags split, and the same order without them does not
    Given a USD swap spread with a tenor of 10 years
    When A sets the Discretion tags and buys 101 at 7.25
    And B sells 101 at 7.5
    Then nothing trades
    When B cancels
    And D sets the Discretion tags and sells 101 at 7.5
    Then the only trades are:
      | buyer | seller | price | lots |
      | A     | D      |  7.25 | 50.5 |
      | A     | D      |   7.5 | 50.5 |
    And the book is empty
