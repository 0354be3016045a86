"""What the owner does to the tables themselves: historize, columns, links, branches, releases and the archive.

All branches share their tables, so a change of layout is a revision on each. Start at `restructure.py`.
"""
