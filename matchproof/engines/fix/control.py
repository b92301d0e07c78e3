"""The optional control message: a protocol request or reply that FIX has no words for, as JSON in Text (58)."""

from matchproof.engines.fix.message import ENCODING, Field, FixError, FixMessage
from matchproof.engines.fix.names import Tag
from matchproof.protocol.codec import decode, encode
from matchproof.protocol.engine import Message

# In a hello reply: all that a message causes is sent before the next message is read.
SYNCHRONOUS = "fix_synchronous"
# Likewise: a reset opens a market for the session that sent it, which no other session can reach.
PRIVATE = "fix_private_market"


def wrap(content: Message) -> list[Field]:
    return [(Tag.Text, encode(content).decode(ENCODING))]


def unwrap(message: FixMessage) -> Message:
    text = message[Tag.Text]
    try:
        return decode(text.encode(ENCODING))
    except ValueError as error:
        raise FixError(f"its Text (58) is {str(error).partition(': ')[0]}", Tag.Text) from None
