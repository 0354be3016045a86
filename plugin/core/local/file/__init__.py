"""The file itself: connections, names, and each feature's records.

After checkout, whatever bypasses the views is written within `LocalCopy.syncing`, which is one short transaction.
Start at `local_copy.py`.
"""
