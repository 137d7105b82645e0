"""The HTTP API: a blueprint for each noun."""

from flask import Flask

from server.api import (
    advice,
    agencies,
    agenda,
    analysis,
    arrangements,
    asking,
    days_off,
    docs,
    donors,
    drivers,
    exports,
    handouts,
    health,
    history,
    imports,
    loading,
    mending,
    metrics,
    phone,
    planning,
    printout,
    reports,
    routes,
    runs,
    tables,
    tokens,
    trucks,
    week,
)

PARTS = [
    advice,
    runs,
    arrangements,
    asking,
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
    planning,
    loading,
    week,
    history,
    imports,
    exports,
    days_off,
    mending,
    reports,
    handouts,
    tokens,
    health,
    metrics,
]


def install(app: Flask) -> None:
    for part in (*PARTS, docs):
        app.register_blueprint(part.blueprint)
