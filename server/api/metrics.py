"""Prometheus metrics, at /metrics."""

from collections.abc import Iterator

from flask import Response, current_app
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from records.storage import jobs
from server.api.blueprint import Blueprint
from server.web import timings
from server.web.context import current_bank
from worker import health

blueprint = Blueprint("metrics", "For Prometheus, which sends a dispatcher token.")


@blueprint.get("/metrics")
@blueprint.response(200, {"type": "string"}, content_type="text/plain")
def get_metrics() -> object:
    """Read the metrics"""
    registry = CollectorRegistry()
    timings.add_to(registry)
    registry.register(_BackgroundWork())
    return Response(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)


class _BackgroundWork(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        bank = current_bank()
        parts = GaugeMetricFamily("fairstop_job_parts", "Parts of jobs.", labels=["status"])
        with bank.read() as db:
            for status, count in jobs.count_by_status(db).items():
                parts.add_metric([status], count)
        yield parts
        has_worker = health.of_queue(current_app.extensions["queue"]) == "ok"
        yield GaugeMetricFamily("fairstop_queue_up", "A worker is on the queue.", has_worker)
        is_solved = health.of_nightly(bank) in ("ok", "running")
        yield GaugeMetricFamily("fairstop_nightly_ok", "Last night's job ran well.", is_solved)
