"""The `fairstop` command. It imports a subcommand only to run it, so that it starts at once."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from records.errors import FairstopError

# Each command's name, where it is in this package, and its line in `fairstop --help`.
COMMANDS = {
    "backup": ("recovery:backup", "Copy all records to a new file."),
    "demo": ("demo.command:demo", "Try Fairstop on a made-up food bank."),
    "import": ("importing:import_command", "Import a spreadsheet, whole or not at all."),
    "plan": ("plan:plan", "Analyse a spreadsheet's agencies as one route."),
    "relabel": ("recovery:relabel", "Correct a wrong unit, converting nothing."),
    "restore": ("recovery:restore", "Load a backup into the configured database."),
    "routes": ("routes:routes", "Share a spreadsheet's agencies among trucks."),
    "serve": ("serve:serve", "Run the API and the pages."),
    "token": ("recovery:token", "Make and print a dispatcher token."),
    "undo-import": ("importing:undo_command", "Take an import back."),
    "worker": ("serve:work", "Run a worker and the nightly schedule, on a shared Redis."),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, _, name = COMMANDS[cmd_name][0].partition(":")
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, COMMANDS[name][1]) for name in self.list_commands(ctx)])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FairstopError as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands)
@click.version_option(package_name="fairstop")
@click.pass_context
def main(context: click.Context) -> None:
    """Share a food bank truck's load so that the worst-served agency does as well as possible."""
    # numba keeps its kernels beside the code or in the home folder, and fails with neither.
    places = (Path(__file__).parents[2] / "policy_tables", os.path.expanduser("~"))  # noqa: PTH111
    if "NUMBA_CACHE_DIR" not in os.environ and not any(os.access(p, os.W_OK) for p in places):
        from tempfile import TemporaryDirectory

        os.environ["NUMBA_CACHE_DIR"] = context.with_resource(TemporaryDirectory())
