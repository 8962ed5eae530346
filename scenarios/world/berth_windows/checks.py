"""Refuses berth windows whose keys contradict the port or one another, whatever the ships' stays."""

from itertools import combinations

from ....policies.errors import InputError, suggest
from ...schema.keys import ScenarioKeys, agreed_windows, berth_windows, traffic_scale_of
from ..layout import Site, sites_of
from .placing import Place, WindowPlacing
from .windows import BerthWindow, common_cycle_h, over_cycle, windows_of


def check_windows(scenario: ScenarioKeys) -> None:
    stated = {name: window for name, window in agreed_windows(scenario).items() if window.berth_terms}
    for name in (name for name in stated if name not in berth_windows(scenario)):
        raise InputError(
            f"{_key(scenario, name)}.{stated[name].berth_terms[0]}: only a class with a timetable can hold a berth "
            "window. Give it one, or remove this key."
        )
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
            gap = f", and ships lie {site.clearance_m:g} m apart" * bool(site.clearance_m)
            gap += f", with {site.group.changeover_h:g} h between ships" * bool(site.group.changeover_h)
            raise InputError(
                f"{_key(scenario, fixed[other].service)}: two windows overlap at '{site.name}'. "
                f"{_in_words(fixed[one], site)}, and {_in_words(fixed[other], site)}{gap}. Move or shorten one, "
                "or leave out its place to have one found."
            )


def _without_growth(scenario: ScenarioKeys) -> ScenarioKeys:
    """Growth brings the windows closer together. That is a finding of the study, and no fault in its keys."""
    ships = {name: own.model_copy(update={"traffic_scale": 1}) for name, own in scenario.ships.items()}
    own_growth = {
        name: line.model_copy(update={"traffic_scale": traffic_scale_of(scenario, name)})
        for name, line in scenario.services.items()
    }
    return scenario.model_copy(update={"traffic_scale": 1, "ships": ships, "services": own_growth})


def _check_place(key: str, windows: list[BerthWindow], sites: list[Site]) -> None:
    terms, length_m = windows[0].terms, windows[0].length_m
    usable = [sites[at] for at in dict.fromkeys(at for window in windows for at in window.stay_h)]
    if terms.berth is not None:
        names = dict.fromkeys(name for site in usable for name in (site.name, site.group_name))
        if terms.berth not in names:
            raise InputError(
                f"{key}.berth: no berth or quay '{terms.berth}' takes these ships. {suggest(terms.berth, names)}"
            )
        usable = [site for site in usable if terms.berth in (site.name, site.group_name)]
    if terms.position_m is None:
        return
    if len(usable) > 1 or not usable[0].quay_m:
        raise InputError(
            f"{key}.position_m: is a place along one quay. Name a quay in {key}.berth, or remove this key."
        )
    if terms.position_m + length_m > usable[0].quay_m + 1e-6:
        raise InputError(
            f"{key}.position_m: a ship of {length_m:g} m at {terms.position_m:g} m would reach past the end of "
            f"'{usable[0].name}', which is {usable[0].quay_m:g} m long. Use at most {usable[0].quay_m - length_m:g}."
        )


def _stated_place(window: BerthWindow, sites: list[Site]) -> Place | None:
    at, terms = next(iter(window.stay_h)), window.terms
    is_named = terms.berth in (sites[at].name, sites[at].group_name)
    if len(window.stay_h) > 1 or not (is_named or (terms.berth is None and sites[at].quay_m)):
        return None
    if not sites[at].quay_m:
        return Place(at, 0.0)
    return None if terms.position_m is None else Place(at, terms.position_m)


def _in_words(window: BerthWindow, site: Site) -> str:
    from_m, lasts_h = window.terms.position_m or 0, window.terms.lasts_h
    place = f"{from_m:g} to {from_m + window.length_m:g} m" if site.quay_m else "it"
    return f"{window.service} holds {place} from hour {window.opens_h:g}" + (
        f" to {window.opens_h + lasts_h:g}" if lasts_h else ""
    )


def _key(scenario: ScenarioKeys, name: str) -> str:
    return f"{'ships' if name in scenario.ships else 'services'}.{name}.window"
