"""The one way in which features change: a changeset is staged, checked and becomes a revision.

Nothing real is written until every rule holds, and no version is overwritten. Start at `new_revision.py`.
"""
