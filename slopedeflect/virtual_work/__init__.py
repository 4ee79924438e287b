"""The frame as a linkage: how it can move, its fictitious support bars and their Williot motions."""
