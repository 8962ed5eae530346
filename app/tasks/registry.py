"""The tasks by name."""

from collections.abc import Callable
from importlib import import_module

from ...reports.page.templating import TEMPLATES
from .context import Context


def _task(module: str, name: str) -> Callable[[Context], None]:
    """Only a worker loads it."""
    return lambda context: getattr(import_module(f"{__package__}.{module}"), name)(context)


_BY_MODULE = {
    "studies": ("answer", "compare", "hand_on"),
    "changes": ("show_controls", "keep_case", "drop_case"),
    "reading": ("identify", "check_reading"),
    "port": ("fit_port", "describe_port"),
    "scenario_text": ("check_text",),
    "investment": ("show_decision", "invest"),
    "plans": ("plan_week", "show_bays"),
}
TASKS = {name: _task(module, name) for module, names in _BY_MODULE.items() for name in names}


def warm_up() -> list[Callable[[], object]]:
    """What an idle worker does, so that the first answer need not wait for it."""
    from ...scenarios import load_scenario
    from ...sim import run_study
    from ...sim.engine.short_cut import load_compiled

    return [
        lambda: [import_module(f"{__package__}.{module}") for module in _BY_MODULE],
        load_compiled,
        lambda: run_study(load_scenario("praia-mole"), ["fcfs"], replications=2, jobs=1).summary(),
        lambda: TEMPLATES.get_template("answer.html"),
    ]
