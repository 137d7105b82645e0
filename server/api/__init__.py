"""The HTTP API: a blueprint for each noun."""

from flask import Flask

from server.api import (
    advice,
    agencies,
    agenda,
    analysis,
    docs,
    donors,
    drivers,
    exports,
    health,
    history,
    imports,
    metrics,
    phone,
    printout,
    reports,
    routes,
    runs,
    tables,
    tokens,
    trucks,
)

PARTS = [
    advice,
    runs,
    tables,
    analysis,
    printout,
    phone,
    agenda,
    agencies,
    routes,
    donors,
    drivers,
    trucks,
    history,
    imports,
    exports,
    reports,
    tokens,
    health,
    metrics,
]


def install(app: Flask) -> None:
    for part in (*PARTS, docs):
        app.register_blueprint(part.blueprint)
