"""Layers that show a repository: which one a layer belongs to, its heads and its history.

Those on the server are read-only, and their sources hold no password. Start at `subject.py`.
"""
