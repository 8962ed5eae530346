"""Reports made from a finished study."""

from .study_report import write_report

__all__ = ["write_report"]
