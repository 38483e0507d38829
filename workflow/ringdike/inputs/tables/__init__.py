"""Any table: its cells, headings and units."""
