"""Plain data and pure logic, shared by both databases."""
