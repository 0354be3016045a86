"""The tables, views, triggers and indexes of a working copy, made from its layout.

Its triggers record and check the edits of any SQLite client, and are part of the stored format. Start at
`structure.py`.
"""
