"""The settings of each part: the class `Settings` of the module that is named for it, if any."""

from importlib import import_module
from importlib.util import find_spec

from gnss_dossier._support import bundled
from gnss_dossier.params.fields import PartBlock

SETTINGS: dict[str, type[PartBlock]] = {
    part: import_module(name).Settings if find_spec(name) else PartBlock
    for part in bundled.part_names()
    for name in [f"{__name__}.{part}"]
}
