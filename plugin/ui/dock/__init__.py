"""The Geostrata panel."""
