"""Steps that several methods share. Each gives lines, and may look up those that are on the sheet already."""
