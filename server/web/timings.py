"""How long requests take, as a Prometheus histogram."""

import os

from prometheus_client import CollectorRegistry, Histogram, multiprocess

_REQUESTS = Histogram(
    "fairstop_request_seconds",
    "Time to answer a request.",
    ["endpoint", "status"],
    buckets=(0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10),
    registry=None,
)


def observe(endpoint: str, status: int, seconds: float) -> None:
    _REQUESTS.labels(endpoint, status).observe(seconds)


def add_to(registry: CollectorRegistry) -> None:
    """Add the timings of every web process, or of this one if it is alone."""
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(_REQUESTS)
