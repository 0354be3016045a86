"""What all commands and screens share: the window, tasks, messages, and what the panel is about.

A working copy runs one operation at a time. Start at `workbench.py`.
"""
