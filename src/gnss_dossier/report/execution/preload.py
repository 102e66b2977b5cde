"""What every kernel needs, loaded once in the process from which the kernels are forked."""

import gc
import importlib
import io
import os
import pkgutil

# Threads do not survive a fork, and each core already has a kernel.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # Or the unused debugger warns.

_MODULES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "tornado.platform.asyncio",
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.core.oinspect",
    "IPython.core.logger",
    "IPython.extensions.storemagic",
    "scipy.stats",
)


def _preload() -> None:
    for name in _MODULES:
        importlib.import_module(name)
    for package in "display", "published":
        module = importlib.import_module(f"gnss_dossier.{package}")
        for found in pkgutil.walk_packages(module.__path__, f"{module.__name__}."):
            importlib.import_module(found.name)
    from gnss_dossier.display import figures
    from gnss_dossier.params.schema import ParameterSet
    from gnss_dossier.readers import space_weather

    # The first set pays for building the validators, and for the files that come with us.
    ParameterSet.model_validate({"parts": ["geo_biases"]})
    space_weather.read_kp(space_weather.shipped_file())
    # The first figure pays for the fonts and for the grammar of mathematical labels.
    drawing, axes = figures.new()
    axes.set_title(r"$2\times10^{-5}$")
    drawing.savefig(io.BytesIO(), format="svg")
    gc.freeze()
    gc.set_threshold(20_000)  # A kernel is short-lived, and need seldom look for cycles.


_preload()
