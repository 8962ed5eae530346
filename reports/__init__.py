"""Reports made from a finished study or a log."""

from typing import TYPE_CHECKING

from ..policies.lazy_names import lazy_names

if TYPE_CHECKING:
    from .investment.report import write_investment
    from .logs.operations import write_operations
    from .plans.baplie_report import report_baplie
    from .plans.loading_plan import write_loading_plan
    from .study.export import export_study
    from .study.report import write_report
else:
    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "export_study",
    "report_baplie",
    "write_investment",
    "write_loading_plan",
    "write_operations",
    "write_report",
]
