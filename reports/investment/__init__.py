"""The report and the workbook of an investment case."""
