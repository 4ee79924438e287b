"""One bar: its axes, its fixed-end actions, its equations, and the forces and deflection along it."""
