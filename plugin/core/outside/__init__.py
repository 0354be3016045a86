"""Edits that were made outside a working copy: deliveries, and field packages.

Both compare a file with a known state, and save the real differences as ordinary pending edits, all of them or none.
`cells.py` and `shapes.py` read a value and tell whether it differs, and `writer.py` saves. Start at
`deliveries/importing.py` or `packages/unpacking.py`.
"""
