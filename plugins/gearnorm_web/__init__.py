"""A local page on which to check a unit with no terminal."""

from importlib.util import find_spec

import click

from gearnorm import InputError, hookimpl


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8421, show_default=True, help="0 takes any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def serve(port: int, no_browser: bool) -> None:
    """Open a page on which to check units with no terminal. Only this computer can reach it. Ctrl+C stops it."""
    if not find_spec("flask"):
        raise InputError('the page needs Flask. Install it with: pip install flask (the extra "gearnorm[web]").')
    from gearnorm_web.server import run

    run(port, not no_browser)


@hookimpl
def gearnorm_commands() -> list[click.Command]:
    return [serve]
