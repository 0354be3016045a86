"""Spatial rules, checked by PostGIS: all breaches of a revision, and those that a change brings.

Each shape is compared only with those that an index finds near it, and nothing here writes. Start at `breaches.py`.
"""
