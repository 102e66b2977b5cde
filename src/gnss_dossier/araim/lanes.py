"""What the kernel computes in: vectors of skies or, if numba refuses those, one sky at a time."""

import logging
import math
import operator
import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock

Lanes = Any  # In annotations. The type exists only in compiled code.

_INLINED = ("lanes.py", "vectors.py", "downdates.py", "plans.py", "screen.py")
_PLAIN: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
# Nothing compiled here allocates, so the arrays' reference counts can be left alone.
_options = _PLAIN | {"no_cfunc_wrapper": True, "_nrt": False}
_njit: Any = numba.njit  # Its declared type lacks some of those options.


def inner(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only compiled code calls."""
    return _njit(no_cpython_wrapper=True, forceinline=True, **_options)(function)


def compiled(function: Callable[..., None]) -> Callable[..., None]:
    """Compile at the first call, once for all the processes that share numba's cache."""
    # numba would notice a change to the function's own file, but not to those that it calls.
    sources = (Path(__file__).with_name(name).read_bytes() for name in _INLINED)
    function.__qualname__ += f"_{WIDTH}_{zlib.crc32(b''.join(sources)):x}"
    try:
        dispatcher = _njit(cache=True, **_options)(function)
    except RuntimeError:  # There is no folder that it may write its cache to.
        return _njit(**_options)(function)

    def call(*arguments: Any) -> None:
        if not dispatcher.overloads:
            with ExitStack() as turn:
                with suppress(OSError, NotImplementedError):  # Then each compiles for itself.
                    turn.enter_context(FileLock(Path(dispatcher.stats.cache_path, "araim.lock")))
                signature = tuple(map(numba.typeof, arguments))
                # Even with a cache, `compile` takes 0.3 s to import all that numba can compile.
                with suppress(Exception), numba.core.compiler_lock.global_compiler_lock:
                    if WIDTH > 1 and not dispatcher.overloads:
                        load = dispatcher._cache._load_overload
                        dispatcher.add_overload(load(signature, dispatcher.targetctx))
                dispatcher.compile(signature)
        dispatcher(*arguments)

    return call


def _trial(array: Any) -> None:
    """With each of the operations, 4 becomes 1."""
    value = root(size(every(0.0) - get(array, 0, 0)))
    put(array, 0, 0, if_above(value, 1.0, larger(value, 1.0) * 2 / (lowest_bit(8) + 1), value + 1))


try:  # The vectors lean on numba's internals, which any release may change.
    from gnss_dossier.araim import vectors

    WIDTH, get, put, if_above = vectors.WIDTH, vectors.get, vectors.put, vectors.if_above
    every, root, size, larger = vectors.every, vectors.root, vectors.size, vectors.larger
    lowest_bit = vectors.lowest_bit
    compiled(_trial)(_tried := np.full((1, 1, WIDTH), 4.0))
    if (_tried != 1).any():
        raise ArithmeticError
except Exception as error:
    logging.getLogger(__name__).warning(
        f"ARAIM's vector kernel does not work with numba {numba.__version__}"
        f" ({type(error).__name__}), so a slower one gives the same results."
        " The version in constraints.txt is known to work."
    )
    WIDTH, _options, every, root, size, larger = 1, _PLAIN, float, math.sqrt, abs, max
    get = inner(lambda array, row, column: array[row, column, 0])
    put = inner(lambda array, row, column, value: operator.setitem(array, (row, column, 0), value))
    if_above = inner(lambda left, right, then, otherwise: then if left > right else otherwise)
    lowest_bit = inner(lambda bits: math.frexp(float(bits & -bits))[1] - 1)
