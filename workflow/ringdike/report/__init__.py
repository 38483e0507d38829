"""The page, the PDF, the map and the workbook. They only read results."""
