"""The reports made from a log: operations, calibration and backtest."""
