"""The rows and columns of a sheet that are not plain data: its header, units, totals and times of day."""
