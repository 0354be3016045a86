"""A private PostGIS cluster and the sample data, for the demo and the tests.

It listens on a private socket, leaves nothing running, and is not in the plugin's zip. Start at `__main__.py`.
"""
