"""The command line: a thin skin over `Repository` and `WorkingCopy`.

Commands, options, exit statuses and JSON fields are a promise to scripts, and nothing here imports QGIS. Start at
`main.py`, which lists the commands.
"""
