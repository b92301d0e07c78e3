"""Signed FIX logons. Name one in matchproof.toml, as in logon_hook = "logons.py:with_hmac".

A hook is given the Logon's fields by tag, with those of its header, and returns the fields to add.
"""

import base64
import hashlib
import hmac
import os
from pathlib import Path

MSG_SEQ_NUM, MSG_TYPE, SENDER, SENDING_TIME, TARGET, RAW_DATA, PASSWORD = 34, 35, 49, 52, 56, 96, 554


def _signed_text(logon: dict[int, str], *tags: int) -> bytes:
    return "\x01".join(logon[tag] for tag in tags).encode()


def with_hmac(logon: dict[int, str]) -> dict[int, str]:
    """HMAC-SHA-256, as Coinbase Exchange documents it. FIX_SECRET holds the API secret, in base64."""
    text = _signed_text(logon, SENDING_TIME, MSG_TYPE, MSG_SEQ_NUM, SENDER, TARGET, PASSWORD)
    signature = hmac.digest(base64.b64decode(os.environ["FIX_SECRET"]), text, hashlib.sha256)
    return {RAW_DATA: base64.b64encode(signature).decode()}


def with_ed25519(logon: dict[int, str]) -> dict[int, str]:
    """Ed25519, as Binance documents it. FIX_KEY_FILE names the private key's PEM file. It needs `cryptography`."""
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    key = load_pem_private_key(Path(os.environ["FIX_KEY_FILE"]).read_bytes(), password=None)
    if not isinstance(key, Ed25519PrivateKey):
        raise ValueError("FIX_KEY_FILE holds another kind of key than Ed25519")
    signature = key.sign(_signed_text(logon, MSG_TYPE, SENDER, TARGET, MSG_SEQ_NUM, SENDING_TIME))
    return {RAW_DATA: base64.b64encode(signature).decode()}
