"""`enquire serve`."""

import dataclasses
import socket
import sys
import threading

import click

import sed
from sed.cli import display
from sed.cli.options import HomeOptions, WorldOptions, home_options, missing_extra, world_options


def listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=512
        )
    except (OSError, UnicodeError) as error:
        message = f"cannot listen here: {getattr(error, 'strerror', None) or error}"
        hint = "Give another --port, or 0 for any that is free."
        raise sed.SedError("bad-address", message, place=f"{host}:{port}", hint=hint) from error


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8642, show_default=True, help="0 takes any that is free."
)
@click.option(
    "--allow-host", "hosts", metavar="NAME", multiple=True, help="Another name to answer to. May be repeated."
)
@click.option("--open/--no-open", "opens", default=None, help="Open the page in a browser.  [default: at a terminal]")
@home_options
@world_options
def serve(
    host: str, port: int, hosts: tuple[str, ...], opens: bool | None, home: HomeOptions, world: WorldOptions
) -> None:
    """Serve a local page and a JSON API. The page shows a conversation beside its world."""
    try:
        import uvicorn

        from sed.web.app import create_app
        from sed.web.guard import LOOPBACK
    except ImportError as error:
        raise missing_extra("web", error) from error
    plain = dataclasses.replace(world, worlds=(), reason=False)
    served = home.open(world) if home else world.load() if world else None
    app = create_app(served, lambda name: plain.load(name, quietly=True), (host, *hosts))
    with listening(host, port) as listener:
        if host not in LOOPBACK:
            message = f"anyone who can reach this address can {'control the home' if home else 'read the world'}"
            hint = "The server has no passwords."
            display.show_notice(sed.Diagnostic("not-loopback", message, None, hint, "warning"))
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        click.echo(f"Serving {address} until Ctrl-C.")
        if sys.stdout.isatty() if opens is None else opens:
            import webbrowser

            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(uvicorn.Config(app, log_level="warning", server_header=False)).run([listener])
