"""Files for other programs. None is a working copy.

Geostrata never overwrites one. Start at `geopackage.py`.
"""
