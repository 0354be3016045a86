"""Layers that show a repository: which one a layer belongs to, its live tables, heads and history.

Those that we make are read-only, and their sources hold no password. Start at `subject.py`.
"""
