"""Each method turns a structure into named equations, solves them, and finds the state of the frame."""
