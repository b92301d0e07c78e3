"""FIX: its messages and sessions, their translation to and from the protocol, and the fix:// adapter."""
