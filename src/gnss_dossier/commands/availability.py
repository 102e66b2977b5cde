import itertools
import json
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from gnss_dossier._support.domain import FloatArray
from gnss_dossier._support.errors import InputError, quoted
from gnss_dossier._support.progress import progress
from gnss_dossier.params.fields import validated
from gnss_dossier.params.parts.fmea_raim import AvailabilityBlock, Place
from gnss_dossier.raim.availability import area_mean, world_grid

_SOURCE = "availability"
_KEYS = ("lat_deg", "lon_deg", "conventional", "exact")


def run(arguments: Namespace) -> int:
    settings = _settings(arguments)
    lat, lon = place(arguments.at) if arguments.at else world_grid(settings.grid_deg)
    scenario = settings.scenario()
    if (almanac := settings.almanac_file) and almanac.unhealthy:
        print(
            f"Left out as unhealthy: PRN {', '.join(map(str, almanac.unhealthy))}.", file=sys.stderr
        )
    if arguments.out:
        make_folder(arguments.out)
    (shares,) = scenario.availability(
        lat[:, None],
        lon,
        [settings.alert_limit_m],
        lambda parts, total: progress(parts, _SOURCE, total, "tile"),
    )
    geometries = scenario.epochs * lat.size * lon.size
    rows = np.stack(np.broadcast_arrays(lat[:, None], lon, *shares), axis=-1).reshape(-1, 4)
    if arguments.out:
        write_rows(arguments.out / "availability.csv", _KEYS, rows.tolist())
        title = (
            f"RAIM availability at an alert limit of {settings.alert_limit_m:g} m and a URA of"
            f" {settings.ura_m:g} m"
        )
        named = {"Conventional": shares[0], "Exact": shares[1]}
        write_map(arguments.out / "availability.svg", lat, lon, named, title)
    if arguments.json:
        points = [dict(zip(_KEYS, row, strict=True)) for row in rows.tolist()]
        print(json.dumps({"geometries": geometries, "points": points}))
        return 0
    print(
        f"{geometries:,} geometries of {scenario.almanac.prn.size} satellites; URA"
        f" {settings.ura_m:g} m, alert limit {settings.alert_limit_m:g} m"
    )
    worst = "" if arguments.at else f"{'Worst place':>13}"
    print(f"{'Method':14}{'Share of the day':>18}{worst}")
    for name, share, mean in zip(_KEYS[2:], shares, area_mean(lat, shares), strict=True):
        print(f"{name:14}{mean:>18.1%}" + ("" if arguments.at else f"{share.min():>13.1%}"))
    return 0


def stated_flags(arguments: Namespace, keys: Iterable[str]) -> dict[str, object]:
    """Those of the keys that the command line gives a value."""
    return {key: value for key in keys if (value := getattr(arguments, key)) is not None}


def _settings(arguments: Namespace) -> AvailabilityBlock:
    given = stated_flags(arguments, AvailabilityBlock.model_fields)
    if arguments.almanac:
        given["almanac"] = {"file": arguments.almanac, "date": arguments.date}
    elif arguments.date:
        raise InputError("--date needs --almanac: the built-in constellation has no date.")
    return validated(AvailabilityBlock, given, _SOURCE)


def place(text: str) -> tuple[FloatArray, FloatArray]:
    """The latitude and longitude of --at in degrees, as a grid of one point."""
    if text.count(",") != 1:
        raise InputError(f"--at {quoted(text)}: expected LAT,LON in degrees, as in 51.15,-0.19.")
    lat, lon = text.split(",")
    site = validated(Place, {"name": "at", "lat_deg": lat, "lon_deg": lon}, "--at")
    return np.array([site.lat_deg]), np.array([site.lon_deg])


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder} cannot be a folder: {error.strerror}. Choose another --out."
        ) from None


def write_rows(path: Path, heading: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """No cell is a user's text or has a comma: a constellation goes by its key."""
    with path.open("w", encoding="utf-8") as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in itertools.chain([heading], rows))


def write_map(
    picture: Path, lat: FloatArray, lon: FloatArray, named: dict[str, FloatArray], title: str = ""
) -> None:
    """One place gets none."""
    picture.unlink(missing_ok=True)  # An earlier map would not go with this table.
    if lat.size == 1:
        return
    from gnss_dossier.display.maps import availability_maps

    drawing = availability_maps(lat, lon, named)
    if title:
        drawing.suptitle(title)
    drawing.savefig(picture, metadata={"Date": None})
