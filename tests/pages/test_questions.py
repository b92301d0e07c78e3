"""Questions in the trade's words, on a site with every rulebook. Each is answered in the first three results."""

QUESTIONS = {
    "can an iceberg be a market order": "RQ-2.3",
    "can options be icebergs": "RQ-1.1-futures",
    "what is the smallest peak of an iceberg": "RQ-2.4-one RQ-2.4-tenth",
    "does a replenished iceberg lose its place in the queue": "RQ-3.2-time",
    "do I lose priority if I amend my price": "FND-revise-priority",
    "what happens to the rest of an IOC": "FND-ioc",
    "does FOK count hidden volume": "FND-fok",
    "at what price does a trade happen": "FND-trade-price",
    "is a duplicate order id rejected": "FND-id",
    "when did the new formula start": "TPR-1.4 TPR-3.1",
    "does Euribor use the new formula": "TPR-2.5",
    "how are leftover lots allocated in time pro rata": "TPR-2.3",
    "does a 10-lot order earn priority in gold?": "MET-7.2-threshold",
    "what share does a DMM get in options": "MET-7.3-dmm",
    "what are the trading hours for gold": "MET-3.1",
    "are block trades allowed in silver": "MET-13.1",
    "how many orders in a mass quote": "MET-8.1ii",
    "how long must I wait in a cross trade": "MET-12.1iii",
    "minimum size to split a 10 year swap": "STS-size",
    "is the settlement price a VWAP": "DSP-2.2.3b",
    "settlement price when there are no trades": "DSP-2.2.3c",
    "can a maker only order take liquidity": "ORD-post-only",
    "how does STP stop a wash trade": "ORD-stp",
    "what triggers a stop loss": "ORD-stop BIN-stop",
    "do orders survive a crash": "ORD-recovery",
    "what does an LMM get on CME": "CME-lmm",
    "how does CME work out the IOP": "CME-opening",
    "does an amend keep priority on Binance": "BIN-amend",
    "default self-trade mode on Coinbase": "CB-stp",
    "when does Xetra's circuit breaker start": "XET-interruption",
    "must the filled quantity add up in an exec report": "FIX-cum",
    "can a GTC order be an iceberg": "RQ-2.2",
}


def test_each_question_is_answered_in_the_first_three_results(visit, whole_site):
    page, missed = visit("all/search.html"), {}
    for question, answers in QUESTIONS.items():
        page.get_by_role("searchbox").fill(question)
        first = page.locator("#matches small").all_text_contents()[:3]
        if {f"Clause {each}" for each in answers.split()}.isdisjoint(first):
            missed[question] = first
    assert missed == {}, "\n".join(f"{question}: {first}" for question, first in missed.items())
