"""Mathematics and documents as data, and the printers that turn them into text."""
