"""The record of calls, its KPIs, and their confidence intervals."""
