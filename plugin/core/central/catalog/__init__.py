"""A repository's own records: its format, layouts, branches and revisions, and the names of its objects.

A `Catalog` lives for one transaction, and a writing one holds the repository's lock. Start at `catalog.py`.
"""
