Feature: The settlement range of each contract
  London Notice 3192, Attachment 2.

  @id-dsp-ranges @DSP-ranges @example @settlement @daily-settlement
  Scenario Outline: The feed is taken for ten minutes or for two
    The first trade is just before the range, the next two are inside it, and the last is just after it.
    Given DEC is settled as <contract>, with a tick of 1
    When the market reports:
      | time      | price | lots |
      | <before>  |   100 |    1 |
      | <inside>  |   100 |   20 |
      | 4.14.30pm |   100 |  300 |
    And London time reaches 4.15.01pm
    Then DEC alone settles, at 100
    When the market reports:
      | time      | price | lots |
      | 4.15.01pm |   100 | 4000 |
    Then the settlement range of DEC runs from <start> to 4.15pm and holds 320 lots

    Examples:
      | case               | contract                | start  | before    | inside    |
      | eurodollar         | Eurodollar              | 4.05pm | 4.04.59pm | 4.05.01pm |
      | eonia-swap-index   | Eonia Swap Index        | 4.05pm | 4.04.59pm | 4.05.01pm |
      | one-month-eonia    | One Month Eonia         | 4.05pm | 4.04.59pm | 4.05.01pm |
      | euribor            | Euribor                 | 4.05pm | 4.04.59pm | 4.05.01pm |
      | euroyen            | Euroyen                 | 4.05pm | 4.04.59pm | 4.05.01pm |
      | short-sterling     | Short Sterling          | 4.05pm | 4.04.59pm | 4.05.01pm |
      | euroswiss          | Euroswiss               | 4.05pm | 4.04.59pm | 4.05.01pm |
      | long-gilt          | Long Gilt               | 4.13pm | 4.12.59pm | 4.13.01pm |
      | euro-swapnote-2    | 2 Year Euro Swapnote    | 4.13pm | 4.12.59pm | 4.13.01pm |
      | euro-swapnote-5    | 5 Year Euro Swapnote    | 4.13pm | 4.12.59pm | 4.13.01pm |
      | euro-swapnote-10   | 10 Year Euro Swapnote   | 4.13pm | 4.12.59pm | 4.13.01pm |
      | dollar-swapnote-2  | 2 Year Dollar Swapnote  | 4.13pm | 4.12.59pm | 4.13.01pm |
      | dollar-swapnote-5  | 5 Year Dollar Swapnote  | 4.13pm | 4.12.59pm | 4.13.01pm |
      | dollar-swapnote-10 | 10 Year Dollar Swapnote | 4.13pm | 4.12.59pm | 4.13.01pm |
      | ftseurofirst-300   | FTSEurofirst 300        | 4.13pm | 4.12.59pm | 4.13.01pm |
      | ftse-100-dividend  | FTSE 100 Dividend       | 4.13pm | 4.12.59pm | 4.13.01pm |
      | ftse-250           | FTSE 250                | 4.13pm | 4.12.59pm | 4.13.01pm |
      | ftse-100           | FTSE 100                | 4.13pm | 4.12.59pm | 4.13.01pm |
      | ftse-eurotop-100   | FTSE Eurotop 100        | 4.13pm | 4.12.59pm | 4.13.01pm |
      | psi                | PSI                     | 4.13pm | 4.12.59pm | 4.13.01pm |
      | msci-pan-euro      | MSCI Pan-Euro           | 4.13pm | 4.12.59pm | 4.13.01pm |
      | msci-euro          | MSCI Euro               | 4.13pm | 4.12.59pm | 4.13.01pm |
      | cocoa              | Cocoa                   | 4.05pm | 4.04.59pm | 4.05.01pm |
      | robusta-coffee     | Robusta Coffee          | 4.05pm | 4.04.59pm | 4.05.01pm |
      | feed-wheat         | Feed Wheat              | 4.05pm | 4.04.59pm | 4.05.01pm |
      | white-sugar        | White Sugar             | 4.05pm | 4.04.59pm | 4.05.01pm |
