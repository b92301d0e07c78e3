# matchproof-feature-format: 1
# Replay: matchproof run --engine 'stdio:python scripted.py fault fnd-last-in-first' matchproof-failures/fnd-time-d43b1cba.feature

Feature: A failure found by the soak with seed 3714
  FND-time (What every order book does): Under price-time, the orders at one price trade in their
  order of entry.

  # The orders at 98.00 traded out of turn.
  #
  #   order  price  resting  expected  got
  #   A      98.00        1         1    0  -1
  #   B      98.00        1         0    1  +1
  @id-fnd-time-d43b1cba @FND-time @derived @price-time
  Scenario: The engine keeps to FND-time
    Given a price-time future on 3 June 2013 with a tick of 0.01
    And these bids, in order of entry:
      | order | price | lots |
      | A     | 98.00 |    1 |
      | B     | 98.00 |    1 |
    When C sells 1 at 98.00
    Then the outcome is within the rules
