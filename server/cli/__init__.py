"""The `fairstop` command."""

import os
import tempfile
from pathlib import Path
from typing import Any

import click

import policy_tables
from records.errors import FairstopError
from server.cli.demo.command import demo
from server.cli.importing import import_command
from server.cli.plan import plan
from server.cli.recovery import backup, restore, token
from server.cli.serve import serve, work


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FairstopError as error:
            raise click.ClickException(str(error)) from None


@click.group(
    cls=_Commands,
    commands=[backup, demo, import_command, plan, restore, serve, token, work],
)
@click.version_option(package_name="fairstop")
@click.pass_context
def main(context: click.Context) -> None:
    """Share a food bank truck's load so that the worst-served agency does as well as possible."""
    # numba keeps its kernels beside the code or in the home folder, and fails with neither.
    places = (Path(policy_tables.__file__).parent, Path(os.path.expanduser("~")))  # noqa: PTH111
    if "NUMBA_CACHE_DIR" not in os.environ and not any(os.access(p, os.W_OK) for p in places):
        os.environ["NUMBA_CACHE_DIR"] = context.with_resource(tempfile.TemporaryDirectory())
