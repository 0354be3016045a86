"""What QGIS adds to deliveries and field packages: any layer as a delivery, and a project for the crew.

Neither changes the open project. Start at `field_project.py`.
"""
