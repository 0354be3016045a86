"""Plain data and pure logic, shared by both databases.

Nothing here touches a database, and its records are frozen. Start at `layout.py`, which describes tables, columns,
rules and links.
"""
