"""Working out a merge, revert or restore on the server's exact values.

The result is a changeset and its conflicts; nothing here writes. Start at `merge_plans.py`.
"""
