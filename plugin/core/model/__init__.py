"""Plain data and pure logic, shared by both databases.

Nothing here touches a database or QGIS. Start at `layout.py`, which describes tables, columns, rules and links.
"""
