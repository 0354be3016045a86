"""Checking a repository for damage, and bringing it to today's format.

Neither changes a feature. Start at `verify.py`.
"""
