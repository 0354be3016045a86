"""A private PostGIS cluster and the sample data, for the demo and the tests."""
