"""From what people type to a checked model: files, spellings, formulas and units."""
