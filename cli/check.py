from ..policies.errors import counted
from .options import Json, ScenarioName, Settings, Vary, scenario_with
from .terminal import print_json, print_table, say, show_reading, warn


def check(scenario: ScenarioName, settings: Settings = None, vary: Vary = None, as_json: Json = False) -> None:
    """Validate a scenario and preview its load per berth."""
    from ..reports.common.table import Table
    from ..reports.wording.numbers import number
    from ..sim.studies.checks.berth_windows import on_windows
    from ..sim.studies.checks.study import before_running
    from ..sim.studies.design import design_of
    from ..sim.studies.table_readings import reading_of

    loaded = scenario_with(scenario, settings, vary)
    design = design_of(loaded)
    design.refuse_too_large(loaded.run.replications)
    cases, previews = loaded.cases(), design.previews
    warnings, reading = [*on_windows(design), *before_running(design.scenario, previews)], reading_of(cases.values())
    if as_json:
        shown = [{"case": name, "calls": found.calls, "load": found.load} for name, found in previews.items()]
        print_json({"cases": shown, "reading": reading, "warnings": warnings})
    else:
        say(
            f"{loaded.name} is valid. Expected calls in {counted(loaded.days, 'day')}, and load with the work "
            "spread evenly:"
        )
        classes = dict.fromkeys(name for found in previews.values() for name in found.calls)
        berths = dict.fromkeys(name for found in previews.values() for name in found.load)
        rows = [
            [f"Calls of {name}", *(number(p.calls.get(name), places=0) for p in previews.values())] for name in classes
        ]
        rows += [[f"Load on {name}", *(number(p.load.get(name), "%") for p in previews.values())] for name in berths]
        print_table(Table.of_text(["", *previews], rows))
    show_reading(reading, as_json)
    warn(warnings)
