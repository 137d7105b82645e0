"""The compiled loops. Nothing imports them until a route is solved or analysed.

Kernels are serial, because threads do not survive the worker's fork, and release the GIL, so that
a solve does not hold up the server's other requests.

numba's cache watches only a kernel's own file. After editing a function that kernels in other
files call, delete this folder's `__pycache__`.
"""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., object])
# `integer(0)` is a plain 0. Given the literal, numba would compile each callee once more for it.
integer = cast(Callable[[int], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk."""
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
