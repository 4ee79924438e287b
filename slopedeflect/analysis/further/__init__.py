"""Working that a solution does not need, but a reader does. It is done only when a page asks for it."""
