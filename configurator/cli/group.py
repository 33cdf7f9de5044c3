"""The `configurator` command itself. Each subcommand returns its exit status."""

import sys
from typing import TYPE_CHECKING, Any

import click

from configurator import progress
from configurator.cli import terminal
from configurator.cli.parameters import Texts, catalog_of

if TYPE_CHECKING:
    from configurator import Catalog


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # click would exit with 1, which here means "not orderable"
            return terminal.CLOSED_PIPE


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--catalog",
    "folders",
    multiple=True,
    metavar="DIR",
    type=click.Path(),
    help="Add a catalogue folder of your own. May repeat; also $CONFIGURATOR_CATALOG.",
)
@click.version_option(package_name="linear-guide-configurator")
@click.pass_context
def cli(context: click.Context, folders: Texts) -> None:
    """Read, check, complete and size the order codes of linear guides.

    Exit status: 0 if all is orderable and no load fails, 1 if not, 2 for a wrong call.
    """
    if sys.stderr.isatty() and context.invoked_subcommand != "serve":
        progress.watcher.set(line := terminal.ProgressLine())
        context.call_on_close(line.clear)


def current_catalog() -> "Catalog":
    return catalog_of(click.get_current_context())
