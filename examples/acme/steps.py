"""Acme's own steps. They are ordinary pytest-bdd steps."""

from decimal import Decimal

from pytest_bdd import parsers, then

from matchproof.protocol import Engine


@then(parsers.parse("the volume is {wanted}"))
def volume_is(matchproof_engine: Engine, wanted: str) -> None:
    reply = matchproof_engine.handle({"op": "volume", "symbol": "L"})
    assert "volume" in reply, f"The reply has no volume: {reply}"
    assert Decimal(reply["volume"]) == Decimal(wanted), f"The volume is {reply['volume']}, not {wanted}."
