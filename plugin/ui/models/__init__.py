"""Qt models, apart from the widgets that show them.

The view that shows a model owns it. Start at `rows.py`.
"""
