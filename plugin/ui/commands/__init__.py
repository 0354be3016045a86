"""What menus and buttons do.

Each asks what it must, runs the core in a task, and says how it went. Start at `editing.py`.
"""
