"""Reports made from a finished study or a log."""

from .operations import write_operations
from .study_report import write_report

__all__ = ["write_operations", "write_report"]
