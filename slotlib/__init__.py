"""How a slot in a conducting cylinder radiates."""
