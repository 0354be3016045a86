"""What the server itself enforces: triggers that protect history and links, and who may read and write.

They hold against plain SQL, run no text that a caller supplies, and are part of the stored format. Start at
`history_guards.py`.
"""
