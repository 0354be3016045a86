"""The file itself: connections, names, and each feature's records.

Geostrata writes records only within `LocalCopy.syncing`, which is one short transaction. Start at `local_copy.py`.
"""
