"""Settings, all of which come from the environment."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import click
import tzlocal

from records.errors import InvalidError
from records.units import DEFAULT_UNIT

# The supervisor reads the settings too, and must not load the database layer.
if TYPE_CHECKING:
    from records.food_bank import FoodBank

OPENSTREETMAP_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_TILE_URL = re.compile(
    r"(https?://(?:\{s\}\.)?[\w.-]+(?::\d+)?)/(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})\S+", re.ASCII
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    data_dir: Path
    database_url: str | None = field(default=None, repr=False)
    redis_url: str | None = field(default=None, repr=False)
    admin_token: str | None = field(default=None, repr=False)
    timezone: ZoneInfo = field(default=ZoneInfo("UTC"))
    configured_unit: str | None = None
    public_url: str | None = None
    proxies: tuple[IPv4Network | IPv6Network, ...] = ()
    osrm_url: str | None = None
    tile_url: str | None = field(default=None, repr=False)
    notify_url: str | None = field(default=None, repr=False)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        def read(name: str) -> str | None:
            return environment.get(f"FAIRSTOP_{name}", "").strip() or None

        public_url = read("PUBLIC_URL")
        if public_url and not re.fullmatch(r"https?://[^/\s]+/?", public_url):
            raise InvalidError.at(
                "FAIRSTOP_PUBLIC_URL", "Give a scheme and host, as in https://fairstop.example.org."
            )
        osrm_url = read("OSRM_URL")
        if osrm_url and not re.fullmatch(r"https?://[^/\s?#@]+[^\s?#]*", osrm_url):
            raise InvalidError.at(
                "FAIRSTOP_OSRM_URL", "Give the road server's address, as in http://127.0.0.1:5000."
            )
        tile_url = read("TILE_URL") if "FAIRSTOP_TILE_URL" in environment else OPENSTREETMAP_TILES
        if tile_url and not _TILE_URL.fullmatch(tile_url):
            raise InvalidError.at(
                "FAIRSTOP_TILE_URL", f"Write it as in {OPENSTREETMAP_TILES}, or leave it empty."
            )
        return cls(
            data_dir=Path(read("DATA_DIR") or click.get_app_dir("fairstop"))
            .expanduser()
            .absolute(),
            database_url=read("DATABASE_URL"),
            redis_url=read("REDIS_URL"),
            admin_token=read("ADMIN_TOKEN"),
            timezone=_timezone(read("TIMEZONE")),
            configured_unit=read("UNIT"),
            public_url=public_url and public_url.rstrip("/"),
            proxies=_networks(read("PROXIES") or ""),
            osrm_url=osrm_url and osrm_url.rstrip("/"),
            tile_url=tile_url,
            notify_url=read("NOTIFY_URL"),
        )

    @property
    def tile_origin(self) -> str | None:
        """Where the tiles come from, as a content policy writes it."""
        found = _TILE_URL.fullmatch(self.tile_url or "")
        return found[1].replace("{s}", "*") if found else None

    @property
    def unit(self) -> str:
        """For commands that open no database. The others go by `FoodBank.unit`."""
        return self.configured_unit or DEFAULT_UNIT

    @property
    def is_https(self) -> bool:
        return (self.public_url or "").startswith("https:")

    def resolve_database_url(self) -> str:
        """The configured database, or else a SQLite file in the data folder, which this creates."""
        from records.storage.database import sqlite_url

        if self.database_url:
            return self.database_url
        try:
            self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InvalidError.at(
                "FAIRSTOP_DATA_DIR", f"Cannot create {self.data_dir}: {error.strerror}."
            ) from None
        return sqlite_url(self.data_dir / "fairstop.db")

    def open_bank(self) -> "FoodBank":
        from records.food_bank import FoodBank

        url = self.resolve_database_url()
        return FoodBank(
            url,
            timezone=self.timezone,
            unit=self.configured_unit,
            osrm_url=self.osrm_url,
            notify_url=self.notify_url,
            public_url=self.public_url,
        )


def _timezone(name: str | None) -> ZoneInfo:
    try:
        return ZoneInfo(name or tzlocal.get_localzone_name() or "UTC")
    except (ZoneInfoNotFoundError, ValueError, OSError):
        cause = f"There is no time zone '{name}'." if name else "This machine names no time zone."
        raise InvalidError.at("FAIRSTOP_TIMEZONE", f"{cause} Try America/Chicago.") from None


def _networks(text: str) -> tuple[IPv4Network | IPv6Network, ...]:
    try:
        return tuple(ip_network(word, strict=False) for word in text.replace(",", " ").split())
    except ValueError as error:
        raise InvalidError.at(
            "FAIRSTOP_PROXIES", f"{error}. Try 192.0.2.7 or 10.0.0.0/8, with commas between."
        ) from None
