"""The operations that hold both databases at once: checkout, commit, update, merge, export and rescue.

Each can be interrupted at any step and run again without losing an edit. Start at `commit.py`.
"""
