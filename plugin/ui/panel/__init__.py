"""The Geostrata panel.

It shows `PanelState`, and never waits for the file or the server. Start at `panel.py`.
"""
