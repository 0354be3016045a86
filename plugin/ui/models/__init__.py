"""Qt models, apart from the widgets that show them."""
