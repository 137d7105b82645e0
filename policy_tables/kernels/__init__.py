"""The compiled loops. Nothing imports them until a route is solved or analysed.

Kernels are serial, because threads do not survive the worker's fork, and release the GIL, so that
a solve does not hold up the server's other requests.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., object])
# `integer(0)` is a plain 0. Given the literal, numba would compile each callee once more for it.
integer = cast(Callable[[int], int], np.int64)
OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk."""
    return cast(Function, numba.njit(**OPTIONS)(function))
