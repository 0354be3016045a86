"""The working copies that have layers in the project.

Each such layer is guarded, however it got there, and shows what its file holds. Start at `open_copies.py`.
"""
