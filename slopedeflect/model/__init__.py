"""What the user describes: nodes, bars, supports and loads, their formulas, and the model file."""
