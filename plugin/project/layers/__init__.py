"""Making a layer, and fitting its form, relations and style to its table.

Harmless choices of the user stay. Start at `copy_views.py`, then `forms.py`.
"""
