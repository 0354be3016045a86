"""The panel, menus and dialogs.

There is no SQL here, and the core runs in tasks, off the main thread. Start at `menus/menu_entries.py`, which leads
to every command.
"""
