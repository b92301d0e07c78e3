Feature: Every form of every released phrase, to be read and never run

Scenario: Wording
Then the offers are:
  | order | price | lots |
  | C     | 98.25 |    6 |
Then the offers in M are:
  | order | price | lots |
  | C     | 98.25 |    6 |
Then the only bid is A for 10 at 98.00
Then there are no offers
Then there are no offers in M
Then the book is empty
Then the book in M is empty
Then the book is unchanged
Then the book shows what each order has left
Then A has 10 lot left
Then A has 10 lot left, showing 10
Then A has 10 lots left
Then A has 10 lots left, showing 10
Given the time is 12.00pm
Given the time is 12.00pm on 3 June 2013
When the clock reaches 12.00pm
When the clock reaches 12.00pm on 3 June 2013
Given these offers, in order of entry:
  | order | price | lots |
  | X     | 98.25 |   10 |
Given 30 offers of 10 lot each at 98.00
Given 30 offers of 10 lot each one tick apart from 98.00
Given 30 offers of 10 lots each at 98.00
Given 30 offers of 10 lots each one tick apart from 98.00
When A buys 10 at 98.00
When A buys 10 at 98.00, immediate or cancel
When A buys 10 at market
When A buys 10 at market, immediate or cancel
When A cancels
When A revises to 20 lots
Given this record of a pre-discussed trade in a price-time future:
  | party | second of entry | acting for                      |
  | first |               0 | a customer who does not consent |
When A, the first party, buys 10 at 98.00 for a customer who consents
Then the pre-discussed trade is permitted
Then the only fills are:
  | order | price | lots |
  | B     | 98.50 |   10 |
Then the only fill is 10 with A at 98.00
Then the only trades are:
  | buyer | seller | price | lots |
  | A     | S      | 20.01 |    3 |
Then nothing trades
Then 10 lots trade, within these bounds:
  | order | price | at least | at most |
  | A     | 98.00 |        1 |       3 |
Then every resting order fills wholly at its own price
Then the average price is 98.00
Then A is accepted
Then A is refused
Then 10 lot of A is cancelled
Then 10 lot of A are cancelled
Then 10 lots of A is cancelled
Then 10 lots of A are cancelled
Then A is killed
Then A rests or is refused
When A sets the Discretion tags and buys 10 at 98.00
Then the outcome is within the rules
Then the outcome is the same when sent again
Given a price-time future
Given a price-time future with a tick of 0.01
Given a price-time future on 3 June 2013
Given a price-time future on 3 June 2013 with a tick of 0.01
Given the configured market "x"
Given another market, M, in a price-time future
Given another market, M, in a price-time future with a tick of 0.01
Given the exchange's test environment
When 30 second pass
When 30 second passes
When 30 seconds pass
When 30 seconds passes
Then the listed months of a price-time future are:
  | year | months              |
  | 2009 | Jul Aug Sep Oct Dec |
When market maker A asks to enable A for batches in a price-time future
When A sends batch A of 30 bid and 30 offer
When A sends batch A of 30 bid and 30 offer in M
When A sends batch A of 30 bid and 30 offers
When A sends batch A of 30 bid and 30 offers in M
When A sends batch A of 30 bids and 30 offer
When A sends batch A of 30 bids and 30 offer in M
When A sends batch A of 30 bids and 30 offers
When A sends batch A of 30 bids and 30 offers in M
When A sends batch A:
  | order | side | price | lots | market |
  | A     | bid  | 20.00 |    9 | L      |
Then just one of A and A can send a batch
Given account "x" holds:
  | contract | month        | position  |
  | silver   | October 2008 | long 1500 |
Then account "x" breaches only these limits:
  | contract | limit      | month        | net       |
  | silver   | spot month | October 2008 | long 1501 |
Then account "x" breaches no limit
Then account "x" is reportable in gold, silver, mini gold, mini silver, gold options and silver options
Then account "x" is reportable in gold, silver, mini gold, mini silver, gold options and silver options, and perhaps in a price-time future
Then a price-time future pass through these phases:
  | phase         | from                        | trade date        |
  | session start | 6.25pm on 15 September 2008 | 16 September 2008 |
Then a price-time future passes through these phases:
  | phase         | from                        | trade date        |
  | session start | 6.25pm on 15 September 2008 | 16 September 2008 |
Then until 6.00pm on Monday 8 September 2008, the only trading hours of a price-time future are:
  | trade date              | open                       | close                      |
  | Monday 8 September 2008 | 7.16pm on 7 September 2008 | 5.00pm on 8 September 2008 |
Then a price-time future is trading
Then a price-time future is trading for trade date 3 June 2013
Then a price-time future are trading
Then a price-time future are trading for trade date 3 June 2013
Then 10 lot of A expire
Then 10 lot of A expires
Then 10 lots of A expire
Then 10 lots of A expires
Given these are confirmed for the migration:
  | trader | user ID     |
  | AAA    | ALICE000001 |
Given M is settled as gold
Given M is settled as gold, with the book of L
Given M is settled as gold on 3 June 2013
Given M is settled as gold on 3 June 2013, with the book of L
Given these options on M are settled, expiring on 3 June 2013, with interest at 0%:
  | market | right | strike | volatility |
  | CALL   | call  |    780 |         0% |
Then the only prices published are:
  | market | settlement | closing          |
  | DEC    |     800.20 | 800.00 to 800.40 |
Then M alone settles, at 800.20
Then no price is published
Then the clearing house is sent nothing
Then the clearing house is sent 800.20 for M
Then the exchange's price is refused
Then the settlement range of M runs from 12.00pm to 12.00pm and holds 10 lot
Then the settlement range of M runs from 12.00pm to 12.00pm and holds 10 lots
Then the options on M leave no arbitrage of more than a tick
When the market reports:
  | time   | bid   | offer |
  | 1.00pm | 20.00 | 20.04 |
When the market reports on 3 June 2013:
  | time   | bid   | offer |
  | 1.00pm | 20.00 | 20.04 |
When the official close for M is 98.00
When the official close for M is 98.00 and dividends of 98.00
When the official close for M is 98.00, with interest at 0% for 30 days
When the official close for M is 98.00, with interest at 0% for 30 days and dividends of 98.00
When the exchange sets M to 98.00 in view of a related market
When London time reaches 12.00pm
When London time reaches 12.00pm on 3 June 2013
Given a calendar spread, M, of M1 and M2 in a price-time future
Given a delta neutral strategy, M, of M1 and M2 against M
Given these orders rest, market by market:
  | order | market | side | price | lots |
  | X     | SP     | bid  |  2.15 |    8 |
When A buys 10 at CAB
When A buys 10 at CAB, immediate or cancel
When A sends a contingent multiple order:
  | market | side | price | lots |
  | L      | buy  | 20.00 |    6 |
Then the only trades, market by market, are:
  | market | buyer | seller | price | lots |
  | M1     | C     | A      | 23.10 |    2 |
When A buys 1 at 98, good till cancelled
When A buys 1 at 98, immediate or cancel
When A buys 1 at 98, fill or kill
When A buys 1 at 98, for the day
When A buys 1 at 98, showing 10
When A buys 1 at 98, split the spread
When A buys 1 at 98, as a market maker
When A buys 1 at 98, for trader A
When A buys 1 at 98, in M
When A buys 1 at 98, with account "x"
When A buys 1 at 98, with no account
When A buys 1 at 98, on the open
When A buys 1 at 98, with a stop at 98.00
When A buys 1 at 98, in clips of 10
When A buys 1 at 98, as a block trade with A
When A revises to 10 lot
When A revises to 10 lots
When A revises to a price of 98.00
When A revises to showing 10
Given Euribor with a tick of 98.00
Given Euribor with a collar of 10
Given Euribor with a cap of 10
Given Euribor with a tenor of 30 year
Given Euribor with a tenor of 30 years
Given Euribor with an exponent of 30
Given Euribor with a threshold of 10
Given Euribor with a market makers' share of 98.00
Given Euribor with a minimum split size of 10
Given Euribor with delivery in December 2008
Given Euribor with a call delta of 98.00
Then account "x" is reportable in nothing
Then account "x" is reportable in a price-time future
Given DEC is settled as Long Gilt, with a tick of 98.00
Given DEC is settled as Long Gilt, with delivery in December 2009
Given DEC is settled as Long Gilt, with half ticks rounded up
Given DEC is settled as Long Gilt, with settlement at 12.00pm
Given DEC is settled as Long Gilt, with a close at 12.00pm
Given DEC is settled as Long Gilt, with the book of M
