"""The files of a set: sheets, solutions, the key, and the exports for Moodle and Canvas."""
