"""Conflicts of an update, merge or revert: finding, storing, showing and resolving them.

There is one store, and no side of a conflict is dropped until the user decides. Start at `conflict_store.py`.
"""
