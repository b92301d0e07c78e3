"""What this topic adds to the protocol."""

from ..topic import Topic

TOPIC = Topic(capabilities=())
