"""Switching the project's own layers to a working copy and back.

A layer keeps its id, so whatever refers to it goes on working. What is changed on it is noted in the project, and put
back unless the user has changed it since. Start at `switching.py`.
"""
