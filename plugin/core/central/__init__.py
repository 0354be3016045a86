"""The PostGIS side: the repository and its history."""
