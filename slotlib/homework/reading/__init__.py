"""From text, formulas, files, tables and Python objects to readings."""
