"""Numbers as people write them: with either decimal mark, and with or without thousands separators."""

import re
import unicodedata
from decimal import Decimal

LONGEST_NUMBER = 40  # characters
MARKS = {"point": ".", "comma": ","}
# The last three are how `Lines` shows a Windows code page's no-break space and apostrophe, and a Mac's space.
_SPACERS = re.compile(r"[ '\u2019]|\\xa0|\\x92|\\xca")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9][0-9]{{0,2}}(?P<gap>[ {other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if other == "," else ""
    return re.compile(rf"[-+]?(?:(?:[0-9]+|{thousands}{lakhs})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)")


_WRITTEN_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_SCIENTIFIC = re.compile(r"[-+]?[0-9](?:([.,])[0-9]+)?[eE][-+]?[0-9]{1,2}")


def _scientific(text: str, marks: str) -> dict[str, Decimal]:
    """9.825E+01 has all of its digits. 1.2E+05 may be what a spreadsheet left of a longer number."""
    value = Decimal(text.replace(",", "."))
    return dict.fromkeys(marks, value) if -LONGEST_NUMBER <= int(value.as_tuple().exponent) <= 0 else {}


def meanings(text: str) -> dict[str, Decimal]:
    """What a text is worth under each decimal mark that makes a number of it."""
    if len(text) > LONGEST_NUMBER:
        return {}
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text) if "No" not in map(unicodedata.category, text) else text
    text = _SPACERS.sub(" ", text).replace("\u2212", "-").strip()
    if found := _SCIENTIFIC.fullmatch(text):
        return _scientific(text, found[1] or ".,")
    return {
        mark: Decimal(text.replace(" ", "").replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, pattern in _WRITTEN_WITH.items()
        if pattern.fullmatch(text)
    }


def read_number(text: str, mark: str | None = None) -> Decimal:
    """A number, given its decimal mark if that is known. A ValueError says what is wrong with it."""
    if len(text) > LONGEST_NUMBER:
        raise ValueError(f"'{text[:12]}...' is over the limit of {LONGEST_NUMBER} characters for a number")
    found = meanings(text)
    if not found:
        hint = ". Write it in full, with no exponent" if re.search(r"[0-9][eE][-+]?[0-9]", text) else ""
        raise ValueError(f"'{text}' is not a number{hint}")
    if mark is not None:
        if mark not in found:
            raise ValueError(f"'{text}' is not a number with a decimal {'point' if mark == '.' else 'comma'}")
        return found[mark]
    if len(set(found.values())) > 1:
        raise ValueError(
            f"'{text}' is {found['.']} with a decimal point and {found[',']} with a decimal comma. "
            "Say which with --decimal point or --decimal comma"
        )
    return next(iter(found.values()))
