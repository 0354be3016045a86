"""The Processing provider: the everyday operations for models, batches and `qgis_process`."""
