"""From the bytes of a CSV, JSON, workbook or zip file to sheets of cells."""
