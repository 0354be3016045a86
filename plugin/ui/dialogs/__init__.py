"""Dialogs.

None blocks the map, and each stays open with its entries until its work has succeeded. Start at `base.py`.
"""
