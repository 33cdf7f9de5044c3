"""The commands about a catalogue as a whole."""

import click

import configurator
from configurator.cli.group import cli, current_catalog
from configurator.cli.parameters import Texts, json_flag
from configurator.cli.terminal import emit, show


@cli.command()
@json_flag
def families(as_json: bool) -> int:
    """List the families, with an example of each."""
    from configurator.cli import views

    found = configurator.families(catalog=current_catalog())
    if as_json:
        emit(f"[{','.join(family.model_dump_json() for family in found)}]")
    else:
        show(views.families(found))
    return 0


@cli.command()
@click.argument("folders", metavar="[DIR]...", nargs=-1, type=click.Path())
@json_flag
def lint(folders: Texts, as_json: bool) -> int:
    """Find mistakes in your own catalogue folders, or else in the shipped ones."""
    from configurator.cli import views
    from configurator.operations.lint import SKIPPED

    added = [folder.root for folder in current_catalog().folders[1:]]
    found = configurator.lint(catalog=configurator.Catalog(*added, *folders))
    if as_json:
        emit(f"[{','.join(finding.model_dump_json() for finding in found)}]")
    else:
        show(map(views.finding, found) if found else ["No findings."])
    return int(any(finding.check != SKIPPED for finding in found))


@cli.command()
@click.argument("old", type=click.Path())
@click.argument("new", type=click.Path())
@json_flag
def diff(old: str, new: str, as_json: bool) -> int:
    """Compare two catalogue folders: products gained and lost, figures changed."""
    from configurator.cli import views

    found = configurator.diff(old, new)
    if as_json:
        emit(found.model_dump_json())
    else:
        show(views.diff(found))
    return 0


@cli.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    default=8000,
    type=click.IntRange(0, 65535),
    show_default=True,
    metavar="N",
    help="0 takes a free one.",
)
@click.option(
    "--workers", default=1, type=click.IntRange(1, 256), metavar="N", help="Processes to run."
)
@click.option(
    "--cors-origin",
    "origins",
    multiple=True,
    metavar="URL",
    help="Let pages from this origin call the API. May repeat.",
)
def serve(host: str, port: int, workers: int, origins: Texts) -> int:
    """Serve the web page and the HTTP API."""
    from configurator.web.server import serve

    serve(current_catalog(), host, port, workers, origins)
    return 0
