"""The SpatiaLite side: the working copy file."""
