"""What Geostrata adds to QGIS's own screens: the Layers and Browser panels, forms and the message bar.

`main.py` puts each in, and all but the form widget go when the plugin is unloaded. Each file stands alone.
"""
