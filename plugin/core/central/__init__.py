"""The PostGIS side: the repository and its history.

Each operation is one transaction, and touches no working copy's file. Start at `catalog/catalog.py`, then
`writing/new_revision.py`.
"""
