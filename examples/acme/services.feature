Feature: What Acme adds to an order book

Rule: A maker-only order never takes

  Background:
    Given the BTC future
    And these offers, in order of entry:
      | order | price | lots  |
      | A     | 60000 | 0.010 |

  @id-acme-maker-only-crossing @ACME-5 @acme-maker-only
  Scenario: It is rejected at the best offer
    When B buys 0.010 at 60000, with the field maker_only set to true
    Then B is refused

  @id-acme-maker-only-resting @ACME-5 @acme-maker-only
  Scenario: It rests a tick below
    When B buys 0.010 at 59999.5, with the field maker_only set to true
    Then the only bid is B for 0.010 at 59999.5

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
