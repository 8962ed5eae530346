from ..policies.plain_data import notices_as_json
from .options import Json, Parts, ScenarioName, Settings, Vary, scenario_with
from .terminal import print_json, print_table, say, show_reading, warn


def check(
    scenario: ScenarioName, settings: Settings = None, vary: Vary = None, parts: Parts = None, as_json: Json = False
) -> None:
    """Validate a scenario and preview its load per berth."""
    from ..reports.study.assumptions.expected_load import expected_load
    from ..sim.studies.checks.berth_windows import on_windows
    from ..sim.studies.checks.study import before_running
    from ..sim.studies.design import design_of
    from ..sim.studies.table_readings import reading_of

    loaded = scenario_with(scenario, settings, vary)
    design = design_of(loaded, parts=parts or ())
    design.refuse_too_large(loaded.run.replications)
    cases, previews = loaded.cases(), design.previews
    notices, reading = [*on_windows(design), *before_running(design.scenario, previews)], reading_of(cases.values())
    if as_json:
        shown = [{"case": name, "calls": found.calls, "load": found.load} for name, found in previews.items()]
        print_json({"cases": shown, "reading": reading, **notices_as_json(notices)})
    else:
        heading, table = expected_load(loaded, previews)
        say(heading)
        print_table(table)
    show_reading(reading, as_json)
    warn(notices)
