"""Talking to PostgreSQL: transactions, SQL, its catalogs and its types.

Whatever is not SQL already is quoted, and no setting outlives its transaction. Start at `session.py`.
"""
