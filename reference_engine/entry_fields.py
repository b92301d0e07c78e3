"""The fields that every metals order must carry (MET-9.1)."""

import re

from .wire import Message, Refusal

REQUIRED = {
    "user_id": (re.compile(r"[A-Za-z0-9]{11}"), "11 letters or digits"),  # MET-9.1i
    "account": (re.compile(r".{1,10}"), "1 to 10 characters"),  # MET-9.1ii
    "cti": (re.compile(r"[1234]"), "1, 2, 3 or 4"),  # MET-9.1iii
    "origin": (re.compile(r"[12]"), "1 or 2"),  # MET-9.1iv
}


def check_entry_fields(request: Message) -> None:
    for field, (pattern, wanted) in REQUIRED.items():
        value = request.get(field)
        if not isinstance(value, str) or not pattern.fullmatch(value):
            raise Refusal(f"{field} must be {wanted}, not {value!r}")
