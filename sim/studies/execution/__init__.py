"""Running a study's replications: here, on local workers or on Dask."""
