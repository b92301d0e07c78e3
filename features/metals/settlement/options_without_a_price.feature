Feature: Options whose future has no settlement price

Rule: The notice does not say what follows when a future has no bid or offer
  NYSE Liffe Notice 1/2008, paragraphs 14.3 and 14.5.

  @id-met-open-options-no-future @MET-14.5 @interpretation @reading-empty-book @settlement @metals-settlement @options-settlement
  Scenario: The options get no price either, and other months settle as usual
    Given GOLD is settled as gold
    And GOLDFEB is settled as gold, with delivery in February 2009
    And these options on GOLD are settled, expiring on 20 November 2008, with interest at 0%:
      | market | right | strike | volatility |
      | C780   | call  |    780 | 0%         |
    When the market reports:
      | time   | market  | bid    | offer  |
      | 1.10pm | GOLDFEB | 804.00 | 806.00 |
    And the clock reaches 1.30.01pm
    Then the only prices published are:
      | market  | settlement |
      | GOLDFEB |     805.00 |
