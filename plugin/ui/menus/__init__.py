"""Which commands the toolbar and the menus offer.

A menu offers only what makes sense just then. Start at `menu_entries.py`.
"""
