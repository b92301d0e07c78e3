"""The matchproof.toml that describes the gateway, and the settings that its habits need."""

import json
from pathlib import Path

from tests.fix.gateway import MATURITIES, SECURITY_IDS

CAPABILITIES = ["price-time", "revise", "ioc"]

BY_SECURITY_ID = {
    f"instrument.{symbol}.{tag}": value
    for symbol, number in SECURITY_IDS.items()
    for tag, value in {48: number, 22: "8", 55: "none"}.items()
}
BY_MATURITY = {
    f"instrument.{symbol}.{tag}": value
    for symbol, month in MATURITIES.items()
    for tag, value in {55: "ES", 167: "FUT", 200: month}.items()
}


def describe(gateway, settings=None, capabilities=CAPABILITIES, more=""):
    """Write matchproof.toml in the current folder."""
    settings = {"version": gateway.habits.version, "quiet": 0} | (settings or {})
    lines = ["[engine]", f'spec = "fix://127.0.0.1:{gateway.port}"', "timeout = 10"]
    lines += [f"capabilities = {json.dumps(capabilities)}", "[environment]", "fixed = true"]
    for symbol in SECURITY_IDS:
        lines += ["[[instruments]]", f'symbol = "{symbol}"', 'contract = "plain"', 'tick = "0.01"']
    lines += ["[fix]", *(f"{key} = {json.dumps(value)}" for key, value in settings.items() if value is not None)]
    Path("matchproof.toml").write_text("\n".join([*lines, more]))
