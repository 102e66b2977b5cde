import itertools
import json
import math
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.progress import progress
from gnss_dossier.araim.operations import LIMITS, OPERATIONS
from gnss_dossier.araim.scenario import Case
from gnss_dossier.araim.survey import Availability, day_of_levels, subsets_per_sky, survey
from gnss_dossier.commands import araim_flags
from gnss_dossier.commands.araim_flags import Choice, chosen
from gnss_dossier.commands.availability import make_folder, place, write_map, write_rows
from gnss_dossier.display import words
from gnss_dossier.display.parts.araim_availability import support_words
from gnss_dossier.display.parts.araim_availability.support_words import conditions_of, continuity
from gnss_dossier.params.service import Service
from gnss_dossier.raim.availability import world_grid

Grid = tuple[FloatArray, FloatArray]  # Latitudes and longitudes.
_POINT = ("lat_deg", "lon_deg", "availability")
_LEVELS = ("VPL", "HPL", "EMT", "accuracy")
_MOSTLY, _ENOUGH, _QUICK_SUBSETS = 0.5, 0.99, 20_000  # Shares of the day; the work for one sky.
_NO_LEVEL = "the lack of any protection level (faults too likely, or too few satellites)"
_LOWER_ERRORS_M = ((4.5, 3), (3, 2), (2.25, 1.5), (1.5, 1), (0.75, 0.5))  # A URA and its URE.


def run(arguments: Namespace) -> int:
    service = araim_flags.service(arguments)
    choices = araim_flags.choices(arguments.sweeps, service)
    operation = service.settings.operation or "lpv-200"
    services = [chosen(service, choice) for choice in [{}, *choices]]
    cases = [variant.case(operation) for variant in services]
    lat, lon = place(arguments.at) if arguments.at else world_grid(service.grid_deg)
    if arguments.out:
        make_folder(arguments.out)
    vertical = cases[0].operation.is_vertical
    on_rnp = "" if vertical else continuity(cases[0].exclusion)
    notes = [*_beyond_in_sweep(services[1:]), *support_words.cautions(service, vertical)]
    print(*notes, support_words.SECOND_HAND, sep="\n", file=sys.stderr)
    found, *swept = survey(
        service.scenario,
        cases,
        lat[:, None],
        lon,
        target=service.settings.coverage_target,
        maps=1,
        jobs=arguments.jobs,
        scheduler=arguments.scheduler,
        watch=lambda tiles, total: progress(tiles, "araim", total, "tile"),
    )
    if refused := sum(result.too_many_modes for result in [found, *swept]):
        print(support_words.too_many_modes(refused), file=sys.stderr)
    trade = [choice | _summary(result) for choice, result in zip(choices, swept, strict=True)]
    if arguments.out:
        _write(arguments.out, service, cases[0], (lat, lon), found, trade)
    geometries = service.scenario.epochs * lat.size * lon.size
    if arguments.json:
        more = {"sweep": trade, "conditions": conditions_of(service), "continuity": on_rnp}
        head = {"geometries": geometries, **_summary(found)} | {k: v for k, v in more.items() if v}
        _print_json(head, _points(lat, lon, found))
        return 0
    _print_support(service)
    print(f"{support_words.receiver(service, cases[0])}: {geometries:,} geometries")
    print(f"Available for {words.availability(found.mean)} of the day", end="")
    if arguments.at:
        _print_levels(service, cases[0], lat, lon)
    else:
        covered, target = words.availability(found.coverage), service.settings.coverage_target
        print(f" on average. {covered} of the world reaches {100 * target:g}%.")
    if trade:
        _print_trade(choices, swept)
    if on_rnp:
        print(on_rnp)
    if found.mean < _MOSTLY:
        _print_remedies(service, operation, lat, lon)
    return 0


def _print_remedies(service: Service, operation: str, lat: FloatArray, lon: FloatArray) -> None:
    """What fails most in a sample of skies; then other operations and URAs, until one is enough."""
    case, world = service.case(operation), lat.size > 1
    lat, lon = world_grid(max(service.grid_deg, 30)) if world else (lat, lon)
    thinning = math.ceil(subsets_per_sky(service.scenario, [case]) / 500)  # For many fault modes.
    step_s = max(service.step_s, (3600 if world else 300) * thinning)
    skies = replace(service.scenario, step_s=step_s)
    needs = {
        f"the {name} limit of {m:g} m": case.operation.limited_only_by(limit)
        for name, limit, m in zip(_LEVELS, LIMITS, case.operation.limits_m, strict=True)
        if math.isfinite(m)
    }
    # It comes first, since a sky without any level fails every limit too.
    needs = {_NO_LEVEL: replace(case.operation.limited_only_by(), horizontal_limit_m=1e9), **needs}
    found = survey(skies, [replace(case, operation=o) for o in needs.values()], lat[:, None], lon)
    cause, worst = min(zip(needs, found, strict=True), key=lambda pair: round(pair[1].mean, 2))
    print(f"\nIn a sample of skies, {cause} rules out most: {1 - worst.mean:.0%}.")
    others = {f"--operation {key}": service.case(key) for key in OPERATIONS if key != operation}
    lower = {
        f"--ura-m {a} --ure-m {e}": chosen(service, {"ura_m": a, "ure_m": e}).case(operation)
        for a, e in _LOWER_ERRORS_M
        if a < max(support.ura_m for support in case.support)
    }
    for kind, trials in ("other operation", others), ("lower URA", lower):
        last = f"No {kind} that is quick to try serves half of them.\n"
        for flags, trial in trials.items():
            if subsets_per_sky(skies, [trial]) > _QUICK_SUBSETS:
                continue
            if (mean := survey(skies, [trial], lat[:, None], lon)[0].mean) >= _MOSTLY:
                print(f"With {flags}, {words.availability(mean)} of them are available.")
                first_rnp = case.operation.is_vertical and not trial.operation.is_vertical
                last = f"For RNP: {continuity(trial.exclusion)}\n" if first_rnp else ""
            if mean >= _ENOUGH:
                break
        print(last, end="")


def _beyond_in_sweep(services: Sequence[Service]) -> Iterator[str]:
    least: dict[tuple[str, str], float] = {}
    for system in (s for service in services for s in service.systems):
        for row in support_words.rows(system):
            if row.broadcast == support_words.BEYOND and row.quantity in araim_flags.SWEPT:
                key = system.name, support_words.QUANTITIES[row.quantity][0]
                least[key] = min(least.get(key, math.inf), row.needed)
    for (name, quantity), value in least.items():
        yield f"In the sweep, a {quantity} of {name} from {value:.3g} up cannot be broadcast."


def _summary(found: Availability) -> dict[str, float]:
    return {"mean_availability": found.mean, "coverage": found.coverage}


def _points(lat: FloatArray, lon: FloatArray, found: Availability) -> Iterator[Sequence[float]]:
    """One at a time, since a fine grid has a million."""
    assert found.shares is not None
    for lat_deg, shares in zip(lat.tolist(), found.shares, strict=True):
        yield from zip(itertools.repeat(lat_deg), lon.tolist(), shares.tolist())


def _print_json(head: Mapping[str, object], points: Iterable[Sequence[float]]) -> None:
    point = "{}{{" + ", ".join(f'"{key}": {{}}' for key in _POINT) + "}}"
    sys.stdout.write(f'{json.dumps(head)[:-1]}, "points": [')
    sys.stdout.writelines(point.format(", " if n else "", *row) for n, row in enumerate(points))
    print("]}")


def _print_support(service: Service) -> None:
    for system in service.systems:
        print(f"{words.one_line(system.name)}: {support_words.orbits(system)}")
        for row in support_words.rows(system):
            name, unit = support_words.QUANTITIES[row.quantity]
            value = f"{support_words.shown(row.used):g} {unit}"
            fate = "" if row.broadcast in ("as it is", "no steps known") else f"; {row.broadcast}"
            print(f"  {name:11}{value:20}{row.source}{fate}")
        print()


def _print_levels(service: Service, case: Case, lat: FloatArray, lon: FloatArray) -> None:
    levels = np.sort(day_of_levels(service.scenario, case, lat, lon)[..., 0])
    print(f".\n{'In metres':10}{'Median':>10}{'Worst':>10}{'Limit':>10}")
    for name, sorted_m, limit in zip(_LEVELS, levels, case.operation.limits_m, strict=True):
        if math.isfinite(limit):
            median, worst = words.up(sorted_m[sorted_m.size // 2], 3), words.up(sorted_m[-1], 3)
            print(f"{name[0].upper() + name[1:]:10}{median:>10}{worst:>10}{limit:>10g}")


def _print_trade(choices: Sequence[Choice], swept: Sequence[Availability]) -> None:
    lines = [[*choices[0], "Availability", "Coverage"]]
    for choice, result in zip(choices, swept, strict=True):
        shares = map(words.availability, (result.mean, result.coverage))
        lines.append([*(f"{value:g}" for value in choice.values()), *shares])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print("", *("  ".join(map(str.rjust, line, widths)) for line in lines), sep="\n")


def _write(
    folder: Path, service: Service, case: Case, grid: Grid, found: Availability, trade: list[Choice]
) -> None:
    sweep = folder / "araim-sweep.csv"
    sweep.unlink(missing_ok=True)  # An earlier one would not go with this table.
    write_rows(folder / "araim.csv", _POINT, _points(*grid, found))
    support = ((s.key, *row) for s in service.systems for row in support_words.rows(s))
    heading = "constellation", *support_words.Row._fields
    write_rows(folder / "araim-support.csv", heading, support)
    if trade:
        write_rows(sweep, trade[0], (row.values() for row in trade))
    assert found.shares is not None
    write_map(folder / "araim.svg", *grid, {support_words.receiver(service, case): found.shares})
