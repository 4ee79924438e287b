"""Scalars and linear algebra: closed form, exact numbers and floating point behind one interface."""
