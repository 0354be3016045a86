"""The Processing provider: the everyday operations for models, batches and `qgis_process`.

The algorithms only call the public classes, and work without a window. Start at `provider.py`.
"""
