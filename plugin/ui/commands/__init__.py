"""What menus and buttons do: each asks what it must, runs the core in a task, and says how it went."""
