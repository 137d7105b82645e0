"""A real OSRM server on loopback, with a made-up map of three roads.

island   ·——·                  no road leads to it

NORTH    ·——————————·          a two-way street, 0.02° to the north
         |          ↑          the east side is one-way, northwards
SOUTH    ·——————————·
        WEST       EAST
"""

import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from records.places.points import Point
from tests.sample import eventually
from tests.servers import free_port

HOME = Path(sys.prefix) / "osrm" / "osrm"  # where .ci/install-osrm puts it
SOUTH, NORTH, WEST, EAST = 42.0, 42.02, -76.1, -76.0
ISLAND = Point(42.2, -76.1)

_NODES = [
    (SOUTH, WEST),
    (SOUTH, EAST),
    (NORTH, EAST),
    (NORTH, WEST),
    ISLAND,
    (ISLAND.latitude, ISLAND.longitude + 0.01),
]
_WAYS = [((1, 2), "no"), ((2, 3), "yes"), ((3, 4), "no"), ((4, 1), "no"), ((5, 6), "no")]


def is_installed():
    return (HOME / "bin" / "osrm-routed").exists()


@contextmanager
def road_server(folder):
    """Yields the server's URL."""
    (folder / "map.osm").write_text(_map())
    profile = HOME / "share" / "profiles" / "car.lua"
    # By default a point on a small island of roads is moved to the mainland.
    for step in (
        ["osrm-extract", "map.osm", "--profile", profile, "--small-component-size", "1"],
        ["osrm-contract", "map.osrm"],
    ):
        command = [HOME / "bin" / step[0], *step[1:], "--threads", "1"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    port = free_port()
    command = [HOME / "bin" / "osrm-routed", "map.osrm", "--ip", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: _listens(port))
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def _map():
    nodes = [
        f'<node id="{number}" version="1" lat="{latitude}" lon="{longitude}"/>'
        for number, (latitude, longitude) in enumerate(_NODES, 1)
    ]
    ways = [
        f'<way id="{number}" version="1"><nd ref="{start}"/><nd ref="{end}"/>'
        f'<tag k="highway" v="residential"/><tag k="oneway" v="{one_way}"/></way>'
        for number, ((start, end), one_way) in enumerate(_WAYS, 1)
    ]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
