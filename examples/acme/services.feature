Feature: What Acme adds to an order book

Rule: A maker-only order never takes

  Background:
    Given the BTC future
    And these offers, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.010 |

  @id-acme-maker-only-crossing @ACME-5 @acme-maker-only @both-sides
  Scenario: It is rejected at the best offer, even if only a part would trade
    When B buys 0.030 at 60000, with the field maker_only set to true
    Then B is refused
    When C buys 0.010 at 60000, with the field maker_only set to false
    Then the only fill is 0.010 with A at 60000

  @id-acme-maker-only-resting @ACME-5 @acme-maker-only @both-sides
  Scenario: A tick below, it rests, and is the top order
    When B buys 0.010 at 59999.5, with the field maker_only set to true
    And C buys 0.090 at 59999.5
    And S sells 0.010 at 59999.5
    Then the only fill is 0.010 with B at 59999.5

Rule: Anyone may ask what has traded

  @id-acme-volume-none @ACME-6 @acme-volume
  Scenario: A new market has no volume
    Given the BTC future
    When the engine is sent {"op": "volume", "symbol": "L"}
    Then the reply holds {"volume": "0"}

  @id-acme-volume @ACME-6 @acme-volume
  Scenario: Each trade counts once
    Given the BTC future
    And these offers, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.010 |
    When B buys 0.003 at 60000
    Then the only fill is 0.003 with A at 60000
    When C buys 0.009 at 60000
    Then the only fill is 0.007 with A at 60000
    And the volume is 0.010

  @id-acme-volume-by-market @ACME-6 @acme-volume @revise
  Scenario: A trade counts in its own market, however it came about
    Given the BTC future
    And another market, M, in the BTC future
    When A sells 0.010 at 60000
    And B buys 0.004 at 59999.5
    And B revises to a price of 60000
    Then the only fill is 0.004 with A at 60000
    And the volume is 0.004
    When the engine is sent {"op": "volume", "symbol": "M"}
    Then the reply holds {"volume": "0"}
