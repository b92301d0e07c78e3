"""A logon that a hook computes."""

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from matchproof.engines.fix.logon import Logon
from matchproof.engines.fix.settings import read_settings
from matchproof.engines.target import Target
from matchproof.errors import MatchproofError
from tests.conftest import ROOT

EXAMPLES = ROOT / "examples/fix/logons.py"
# Binance's published example of signing a Logon (fix-api.md). The key is theirs for illustration, and opens nothing.
SAMPLE_KEY = "8244616b4606b8400a66fd0efcbea9af1611fd2540e975b3808b20007d9bcf6e"
SIGNATURE = "4MHXelVVcpkdwuLbl6n73HQUXUf1dse2PCgT1DYqW9w8AVZ1RACFGM+5UdlGPrQHrgtS3CvsRURC1oj73j8gCA=="
TIME = "20240627-11:17:25.223"


def logon(query):
    return Logon(read_settings(Target(f"fix://127.0.0.1:1?{query}")))


def hooked(tmp_path, body, query=""):
    (tmp_path / "hook.py").write_text(f"import os\n\ndef sign(logon):\n    {body}\n")
    return logon(f"logon_hook={tmp_path}/hook.py:sign&{query}")


def test_the_ed25519_example_gives_binances_signature(tmp_path, monkeypatch):
    key = Ed25519PrivateKey.from_private_bytes(bytes.fromhex(SAMPLE_KEY))
    pem = key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (tmp_path / "key.pem").write_bytes(pem)
    monkeypatch.setenv("FIX_KEY_FILE", str(tmp_path / "key.pem"))
    signer = logon(f"version=4.4&sender=EXAMPLE&target=SPOT&logon_hook={EXAMPLES}:with_ed25519")
    assert signer.fields(1, TIME)[-2:] == [(95, "88"), (96, SIGNATURE)]
    assert signer.hide(f"bad signature {SIGNATURE}") == "bad signature [hidden]"


def test_the_hmac_example_gives_what_openssl_does(monkeypatch):
    monkeypatch.setenv("FIX_SECRET", "c2VjcmV0")  # "secret"
    monkeypatch.setenv("PHRASE", "phrase")
    signer = logon(f"sender=KEY&target=Coinbase&password_env=PHRASE&logon_hook={EXAMPLES}:with_hmac")
    assert dict(signer.fields(1, TIME))[96] == "i/y5aAbbLnmYx5jQ8ZYM8g0IMtIG6VSIUhPDm9KbhKI="


def test_a_hook_may_change_and_drop_fields(tmp_path):
    body = 'return logon | {52: logon[52] + "000", 141: None, 25035: 2, 96: b"a\\x01b"}'
    fields = hooked(tmp_path, body, "version=4.4").fields(1, TIME)
    assert fields == [(98, "0"), (108, "30"), (52, f"{TIME}000"), (25035, "2"), (95, "3"), (96, "a\x01b")]


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ('raise ValueError("bad key " + os.environ["KEY"])', r"hook.py:4: ValueError: bad key \[hidden\]$"),
        ('return os.environ["NO_SUCH_KEY"]', "KeyError: 'NO_SUCH_KEY'"),
        ('return "signature"', "should return a dict"),
        ('return {"RawData": "x"}', "by tag number"),
        ('return {34: "7"}', "changes tag 34"),
        ("return (", "cannot be loaded.*SyntaxError"),
    ],
)
def test_a_wrong_hook_gets_a_clear_error(tmp_path, monkeypatch, body, problem):
    monkeypatch.setenv("KEY", "correct-horse-battery")
    with pytest.raises(MatchproofError, match=problem):
        hooked(tmp_path, body).fields(1, TIME)


@pytest.mark.parametrize(
    ("hook", "problem"),
    [("sign", "FILE.py:FUNCTION"), ("none.py:sign", "none.py"), (f"{EXAMPLES}:with_mac", "Nearest: with_hmac")],
)
def test_a_hook_that_is_not_there(hook, problem):
    with pytest.raises(MatchproofError, match=problem):
        logon(f"logon_hook={hook}")
