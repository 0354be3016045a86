"""What leaves the file in a commit, and what comes into it from the server.

The file is never locked while the network is slow, and edits saved meanwhile stay pending. Start at `outbox.py`, then
`inbox.py`.
"""
