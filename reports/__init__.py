"""Reports made from a finished study or a log."""

from .logs.operations import write_operations
from .study.export import export_study
from .study.report import write_report

__all__ = ["export_study", "write_operations", "write_report"]
