"""The file of addresses, and what it offers for a day."""

import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field

from gnss_dossier._support.errors import InputError, quoted, suggestion
from gnss_dossier.monitor.day.samples import CONSTELLATIONS
from gnss_dossier.params.fields import Block, Day, Line, Number, validated
from gnss_dossier.readers.yaml_file import read_yaml

BUNDLED = Path(__file__).with_name("sources.yml")
_GPS_EPOCH = date(1980, 1, 6)
# It holds no login, which would be printed and stored with it.
ADDRESS = re.compile(r"(https?|ftps?)://[\w.:\[\]-]+(/[^\s?#]*)?")


class Address(Block):
    url: str
    first: Day = date.min
    last: Day = date.max


class Product(Block):
    name: Line
    kind: Literal["messages", "orbits", "clocks", "antennas", "metadata", "outages"]
    constellations: list[str] = Field(default=list(CONSTELLATIONS.values()))
    megabytes: Annotated[Number, Field(ge=0)] = 1
    addresses: list[Address]


class Sources(Block):
    archives: dict[
        str, Annotated[list[str], BeforeValidator(lambda r: [r] if isinstance(r, str) else r or [])]
    ]
    logins: dict[str, str | None]
    products: list[Product]


class Want(NamedTuple):
    """So many files, each of another product. A product is its addresses, in order."""

    label: str
    kind: str
    number: int
    products: list[list[str]]
    megabytes: float


def read_sources(path: Path | None, logins: Collection[str]) -> list[Product]:
    """The products, with an address for each root that can be used with those logins."""
    values, theirs = read_yaml(BUNDLED), read_yaml(path) if path else {}
    if not isinstance(theirs, dict):
        raise InputError(f"{path}: expected 'archives', 'logins' or 'products', as in {BUNDLED}.")
    for key, value in theirs.items():
        mapping = isinstance(value, dict) and isinstance(values.get(key), dict)
        values[key] = values[key] | value if mapping else value
    sources = validated(Sources, values, str(path))
    used = {a.url.split("/")[0].strip("{}") for p in sources.products for a in p.addresses}
    for name in theirs.get("archives", {}).keys() - used if "products" not in theirs else ():
        raise InputError(
            f"{path}: no address uses {quoted(name)}. {suggestion(name, sorted(used))}"
        )
    locked = {host for host, login in sources.logins.items() if login and login not in logins}

    def rooted(product: Product) -> Iterator[Address]:
        for address in product.addresses:
            head, _, rest = address.url.partition("/")
            for root in sources.archives.get(head.strip("{}"), [head + "/"]):
                url = f"{root.rstrip('/') if head[:1] == '{' else head}/{rest}"
                example = _filled(url, _GPS_EPOCH)
                if "{" in example or not ADDRESS.fullmatch(example) or url.endswith(("/", ".")):
                    raise InputError(
                        f"{path}: an address of {quoted(product.name)} cannot be used. It must name"
                        " a file by https, http, ftps or ftp, with only known fields in braces. A"
                        " login goes in .netrc."
                    )
                if url.split("/")[2] not in locked:
                    yield address.model_copy(update={"url": url})

    return [p.model_copy(update={"addresses": list(rooted(p))}) for p in sources.products]


def _filled(url: str, day: date) -> str:
    week, weekday = divmod((day - _GPS_EPOCH).days, 7)
    url = url.replace("{T}", "{Y}{D}0000_01D").replace("{W}", f"{week:04}")
    url = url.replace("{Y}", str(day.year)).replace("{y}", f"{day.year % 100:02}")
    return url.replace("{D}", f"{day.timetuple().tm_yday:03}").replace("{d}", str(weekday))


def _urls(product: Product, first: date, last: date) -> list[str]:
    return [_filled(a.url, last) for a in product.addresses if a.first <= last and first <= a.last]


def daily(
    products: Sequence[Product], day: date, constellations: Sequence[str], clocks: bool
) -> list[Want]:
    """Two centres' orbits, where there are two: one's jump cannot be told from a fault."""
    offered = [(product, urls) for product in products if (urls := _urls(product, day, day))]
    wants = []
    for name in constellations:
        for kind, most in {"messages": 1, "orbits": 2, "clocks": int(clocks)}.items():
            found = [
                (p, urls) for p, urls in offered if p.kind == kind and name in p.constellations
            ]
            size = max((product.megabytes for product, _ in found[:most]), default=0)
            number = min(most, len(found) or 1)
            wants.append(Want(f"{kind} for {name}", kind, number, [u for _, u in found], size))
    return [want for want in wants if want.number]


def standing(
    products: Sequence[Product], first: date, last: date, constellations: Collection[str]
) -> list[Want]:
    """The files that serve many days, and are updated in place."""
    return [
        Want(product.name, product.kind, 1, [urls], product.megabytes)
        for product in products
        if product.kind in ("antennas", "metadata", "outages")
        and set(constellations) & set(product.constellations)
        and (urls := _urls(product, first, last))
    ]
