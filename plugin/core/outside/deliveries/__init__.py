"""A delivery: any file's layer, compared with one table of a working copy.

Start at `importing.py`. `mapping.py` finds each field's column, `rows.py` reads a row, and `matching.py` its feature.
"""
