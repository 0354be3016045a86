"""What every screen builds on: small widgets, icons, phrases and the map.

Users' text is never read as markup. Start at `widgets.py`.
"""
