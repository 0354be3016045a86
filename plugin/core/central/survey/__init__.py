"""Reading the real tables into a layout, and finding where they differ from the recorded one.

Nothing here writes. Start at `survey.py`.
"""
