"""The pen and the page: lines, type and labels, and their way into matplotlib."""
