from .investment.report import write_investment
from .logs.operations import write_operations
from .plans.baplie_report import report_baplie
from .plans.loading_plan import write_loading_plan
from .study.export import export_study
from .study.report import write_report

__all__ = [
    "export_study",
    "report_baplie",
    "write_investment",
    "write_loading_plan",
    "write_operations",
    "write_report",
]
