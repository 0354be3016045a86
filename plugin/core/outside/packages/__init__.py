"""A field package: a plain GeoPackage of a working copy, which also holds what was packed.

It is compared row by row, and depends on no trigger, `fid` or key. `packing.py` writes one. For the way back, start at
`unpacking.py`: `layers.py` finds what the crew changed, `returns.py` what of that is new, and `merging.py` saves it.
"""
