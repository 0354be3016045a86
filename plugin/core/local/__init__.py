"""The SpatiaLite side: the working copy file.

Nothing here knows of the server, so all of it works offline. Start at `file/records.py`, then `edits/pending.py`.
"""
