"""The QGIS project: connections, layers and their edits, and tasks.

It makes no widget, and only the main thread touches a layer. Start at `copies/open_copies.py`.
"""
