from pytest_bdd import then


def one_each(sizes, lots):
    return [int(at < lots) for at in range(len(sizes))]


@then("nobody bids")
def nobody_bids(matchproof_engine):
    assert matchproof_engine.handle({"op": "book", "symbol": "L"})["bids"] == []
