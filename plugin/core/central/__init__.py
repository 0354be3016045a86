"""The PostGIS side: the repository and its history.

Each operation is one transaction, and knows nothing of working copies. Start at `catalog/catalog.py`, then
`writing/new_revision.py`.
"""
