"""The parts of a frame on paper: bars, supports, loads, dimensions and values."""
