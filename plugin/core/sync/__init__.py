"""The operations that hold both databases at once."""
