"""Loads, apart from the structure that carries them. Each kind is one class that owns its formulas."""
