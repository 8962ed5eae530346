"""Reports made from a finished study or a log."""

from .investment.report import write_investment
from .logs.operations import write_operations
from .study.export import export_study
from .study.report import write_report

__all__ = ["export_study", "write_investment", "write_operations", "write_report"]
