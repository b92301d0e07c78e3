Feature: The part of the range that sets the price
  London Notice 3192, paragraphs 1 to 3. Contracts settle at 4.15pm, London time, unless a scenario says
  otherwise.

Rule: From 21 September 2009 the last minute sets the price

  @id-dsp-last-minute @DSP-3 @DSP-2.2.2 @stated @settlement @daily-settlement
  Scenario Outline: A trade just inside the minute counts, and one just outside does not
    Given DEC is settled as <contract>, with a tick of 1
    When the market reports:
      | time      | price | lots |
      | 4.13.59pm |   150 |   10 |
      | 4.14.01pm |   100 |   10 |
      | 4.14.59pm |   104 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 102

    Examples:
      | case               | contract                |
      | eurodollar         | Eurodollar              |
      | eonia-swap-index   | Eonia Swap Index        |
      | one-month-eonia    | One Month Eonia         |
      | euribor            | Euribor                 |
      | euroyen            | Euroyen                 |
      | short-sterling     | Short Sterling          |
      | euroswiss          | Euroswiss               |
      | long-gilt          | Long Gilt               |
      | euro-swapnote-2    | 2 Year Euro Swapnote    |
      | euro-swapnote-5    | 5 Year Euro Swapnote    |
      | euro-swapnote-10   | 10 Year Euro Swapnote   |
      | dollar-swapnote-2  | 2 Year Dollar Swapnote  |
      | dollar-swapnote-5  | 5 Year Dollar Swapnote  |
      | dollar-swapnote-10 | 10 Year Dollar Swapnote |
      | ftseurofirst-300   | FTSEurofirst 300        |
      | ftse-100-dividend  | FTSE 100 Dividend       |
      | ftse-250           | FTSE 250                |
      | ftse-100           | FTSE 100                |
      | ftse-eurotop-100   | FTSE Eurotop 100        |
      | psi                | PSI                     |
      | msci-pan-euro      | MSCI Pan-Euro           |
      | msci-euro          | MSCI Euro               |
      | cocoa              | Cocoa                   |
      | robusta-coffee     | Robusta Coffee          |
      | feed-wheat         | Feed Wheat              |
      | white-sugar        | White Sugar             |

Rule: Until then it was the last 30 seconds of a two-minute range

  @id-dsp-last-thirty-seconds @DSP-2 @stated @settlement @daily-settlement
  Scenario Outline: A trade just inside the 30 seconds counts, and one just outside does not
    Given DEC is settled as <contract> on 1 September 2009, with a tick of 1
    When the market reports:
      | time      | price | lots |
      | 4.12.59pm |   160 |    1 |
      | 4.13.01pm |   160 |    2 |
      | 4.14.29pm |   150 |    4 |
      | 4.14.31pm |   100 |    8 |
      | 4.14.59pm |   104 |    8 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 102
    And the settlement range of DEC runs from 4.13pm to 4.15pm and holds 22 lots

    Examples:
      | case      | contract  |
      | euribor   | Euribor   |
      | long-gilt | Long Gilt |
      | ftse-100  | FTSE 100  |
      | cocoa     | Cocoa     |

Rule: The change comes on Monday 21 September 2009

  @id-dsp-first-day @DSP-1 @stated @constant @settlement @daily-settlement
  Scenario Outline: A trade 45 seconds before the end counts from the first day
    Given DEC is settled as Short Sterling on <day>
    When the market reports:
      | time      | price | lots |
      | 4.14.15pm | 99.10 |   10 |
      | 4.14.45pm | 99.20 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at <price>
    And the settlement range of DEC runs from <start> to 4.15pm and holds 20 lots

    Examples:
      | case         | day                      | price | start  |
      | day-of-issue | Wednesday 26 August 2009 | 99.20 | 4.13pm |
      | friday       | Friday 18 September 2009 | 99.20 | 4.13pm |
      | monday       | Monday 21 September 2009 | 99.15 | 4.05pm |

  @id-dsp-change-while-running @DSP-1 @derived @settlement @daily-settlement
  Scenario: A system that runs over the weekend changes by itself
    Given DEC is settled as Short Sterling on Sunday 20 September 2009
    When the market reports on Monday 21 September 2009:
      | time      | price | lots |
      | 4.14.15pm | 99.10 |   10 |
      | 4.14.45pm | 99.20 |   10 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 99.15

Rule: The range ends at the contract's own settlement time

  @id-dsp-own-settlement-time @DSP-2.2.2 @stated @settlement @daily-settlement
  Scenario Outline: Two contracts settle at different times, in summer and in winter
    Given GILT is settled as Long Gilt on <day>
    And COCOA is settled as Cocoa, with a tick of 1 and settlement at 4.50pm
    When the market reports:
      | time      | market | price  | lots |
      | 4.14.30pm | GILT   | 118.10 |    5 |
      | 4.14.40pm | COCOA  |   2000 |    5 |
    And London time reaches 4.14.59pm
    Then no price is published
    When London time reaches 4.15.01pm
    Then GILT alone settles, at 118.10
    When the market reports:
      | time      | market | price | lots |
      | 4.45pm    | COCOA  |  2020 |    7 |
      | 4.49.30pm | COCOA  |  2040 |    2 |
    And London time reaches 4.50.01pm
    Then COCOA alone settles, at 2040
    And the settlement range of COCOA runs from 4.40pm to 4.50pm and holds 9 lots

    Examples:
      | case   | day             |
      | summer | 23 October 2009 |
      | winter | 26 October 2009 |
