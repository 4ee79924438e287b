"""What a model is: its nodes, bars, supports and symbols, as small immutable values."""
