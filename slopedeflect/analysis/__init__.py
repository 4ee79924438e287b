"""One model solved from start to finish: the choice of arithmetic, the calculation, and further working."""
