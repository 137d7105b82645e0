"""Questions asked before the truck leaves: how well, in what order, and whom to phone."""

from collections.abc import Callable

Progress = Callable[[int, int], object]  # called with (done, total)
