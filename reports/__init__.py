"""Reports made from a finished study or a log."""

from .export import export_study
from .operations import write_operations
from .study_report import write_report

__all__ = ["export_study", "write_operations", "write_report"]
