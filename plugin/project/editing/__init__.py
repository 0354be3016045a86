"""A layer's edits on their way from QGIS's tools into the working copy.

A save that QGIS reports as done is in the file, and a refused one stays in the layer. Start at `save_guard.py`.
"""
