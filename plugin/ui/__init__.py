"""Docks and dialogs. No SQL."""
