"""What a solve gives back, in the signs and letters of the chosen notation."""
