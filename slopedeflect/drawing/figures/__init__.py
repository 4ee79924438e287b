"""Whole figures, one to a file."""
