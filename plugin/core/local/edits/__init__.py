"""The user's pending edits: saving, listing, finding and discarding them.

A save is whole or not at all, and work costs what was edited, not what is stored. Start at `pending.py`.
"""
