"""The server's own functions for live tables: they record each transaction, and apply a working copy's edits.

They never stop a user's program, take the repository's lock last, and run no text that a caller supplies. They are
written anew from the layout at each table change. Start at `noting.py`, then `recording.py`.
"""
