"""Reading history: snapshots, differences, the log, and queries for layers.

Nothing here writes or waits for a writer, so all of it works on a replica. Start at `snapshots.py`.
"""
