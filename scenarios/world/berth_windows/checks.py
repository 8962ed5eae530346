"""Refuses berth windows whose keys contradict the port or one another, whatever the ships' stays."""

from itertools import combinations

from ....policies.errors import refusal, suggest
from ....policies.notices import Place, Term, setting, term
from ...schema.keys import ScenarioKeys, agreed_windows, berth_windows, traffic_scale_of
from ..layout import Site, sites_of
from .placing import WindowPlace, WindowPlacing
from .windows import BerthWindow, common_cycle_h, over_cycle, windows_of


def check_windows(scenario: ScenarioKeys) -> None:
    stated = {name: window for name, window in agreed_windows(scenario).items() if window.berth_terms}
    for name in (name for name in stated if name not in berth_windows(scenario)):
        raise refusal("window-without-timetable", Place(key=f"{_key(scenario, name)}.{stated[name].berth_terms[0]}"))
    if not stated:
        return
    sites = sites_of(scenario.places)
    windows = windows_of(_without_growth(scenario), sites, None)
    for name in stated:
        _check_place(_key(scenario, name), [window for window in windows if window.service == name], sites)
    fixed = [window for window in windows if _stated_place(window, sites)]
    if not fixed or (cycle_h := common_cycle_h(fixed)) is None:
        return
    fixed = sorted(over_cycle(fixed, cycle_h), key=lambda window: window.opens_h)
    placing = WindowPlacing(fixed, sites, cycle_h, with_slack=False)
    places = [(at, place) for at, window in enumerate(fixed) if (place := _stated_place(window, sites))]
    for (one, here), (other, there) in combinations(places, 2):
        if placing.overlap(one, here, other, there):
            site = sites[here.site]
            held, *facts = _holding(fixed[one], site), _holding(fixed[other], site)
            facts += [term("window-clearance", clearance_m=site.clearance_m)] * bool(site.clearance_m)
            facts += [term("window-changeover", changeover_h=site.group.changeover_h)] * bool(site.group.changeover_h)
            raise refusal(
                "windows-overlap",
                Place(key=_key(scenario, fixed[other].service)),
                berth=site.name,
                held=held,
                facts=facts,
            )


def _without_growth(scenario: ScenarioKeys) -> ScenarioKeys:
    """Growth brings the windows closer together. That is a finding of the study, and no fault in its keys."""
    ships = {name: keys.model_copy(update={"traffic_scale": 1}) for name, keys in scenario.ships.items()}
    services = {
        name: line.model_copy(update={"traffic_scale": traffic_scale_of(scenario, name)})
        for name, line in scenario.services.items()
    }
    return scenario.model_copy(update={"traffic_scale": 1, "ships": ships, "services": services})


def _check_place(key: str, windows: list[BerthWindow], sites: list[Site]) -> None:
    terms, length_m = windows[0].terms, windows[0].length_m
    usable = [sites[at] for at in dict.fromkeys(at for window in windows for at in window.stay_h)]
    if terms.berth is not None:
        names = dict.fromkeys(name for site in usable for name in (site.name, site.group_name))
        if terms.berth not in names:
            raise refusal(
                "window-berth-unusable", Place(key=f"{key}.berth"), name=terms.berth, hint=suggest(terms.berth, names)
            )
        usable = [site for site in usable if terms.berth in (site.name, site.group_name)]
    if terms.position_m is None:
        return
    if len(usable) > 1 or not usable[0].quay_m:
        raise refusal("window-position-without-quay", Place(key=f"{key}.position_m"), remedy=setting(f"{key}.berth"))
    if terms.position_m + length_m > usable[0].quay_m + 1e-6:
        raise refusal(
            "window-past-end-of-quay",
            Place(key=f"{key}.position_m"),
            length_m=length_m,
            position_m=terms.position_m,
            quay=usable[0].name,
            quay_m=usable[0].quay_m,
            most_m=usable[0].quay_m - length_m,
        )


def _stated_place(window: BerthWindow, sites: list[Site]) -> WindowPlace | None:
    at, terms = next(iter(window.stay_h)), window.terms
    is_named = terms.berth in (sites[at].name, sites[at].group_name)
    if len(window.stay_h) > 1 or not (is_named or (terms.berth is None and sites[at].quay_m)):
        return None
    if not sites[at].quay_m:
        return WindowPlace(at, 0.0)
    return None if terms.position_m is None else WindowPlace(at, terms.position_m)


def _holding(window: BerthWindow, site: Site) -> Term:
    from_m, lasts_h = window.terms.position_m or 0, window.terms.lasts_h
    held = {"service": window.service, "opens_h": window.opens_h, "closes_h": lasts_h and window.opens_h + lasts_h}
    if not site.quay_m:
        return term("window-holds-berth-until" if lasts_h else "window-holds-berth", **held)
    stretch = {"from_m": from_m, "to_m": from_m + window.length_m}
    return term("window-holds-stretch-until" if lasts_h else "window-holds-stretch", **held, **stretch)


def _key(scenario: ScenarioKeys, name: str) -> str:
    return f"{'ships' if name in scenario.ships else 'services'}.{name}.window"
