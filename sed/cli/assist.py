"""`enquire assist`."""

import contextlib
import ipaddress
import signal

import click

import sed
from sed.cli import display
from sed.cli.failures import explained
from sed.cli.options import HomeOptions, WorldOptions, home_options, missing_extra, world_options
from sed.cli.serve import listening


def _apology(error: Exception) -> str:
    """The terminal gets the place and the hint, which are no use read aloud."""
    failure = error if isinstance(error, sed.SedError) else explained(error)
    display.show_error(failure)
    if failure.code == "internal":
        return "Something went wrong, so check what was done."
    return f"I did nothing: {failure.message}."


def _log(said: str, reply: str) -> None:
    # Whoever spoke must get the reply even if nobody reads the output any more.
    with contextlib.suppress(OSError):
        click.echo(f"> {display.safe(said)}\n{display.safe(reply)}")


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=10500, show_default=True, help="0 takes any that is free."
)
@click.option("--quiet", "-q", is_flag=True, help="Do not print what is said and replied.")
@click.option(
    "--hand-on-to",
    metavar="AGENT",
    help="The conversation entity that gets what nothing was done with.  [default: Home Assistant's own]",
)
@click.option("--no-hand-on", is_flag=True, help="Hand nothing on to another agent.")
@home_options
@world_options
def assist(
    host: str, port: int, quiet: bool, hand_on_to: str | None, no_hand_on: bool, home: HomeOptions, world: WorldOptions
) -> None:
    """Be a conversation agent for Home Assistant. Its Wyoming Protocol integration adds the agent.

    With --home-assistant it acts on that home. With only --world or --scenario it acts on that world.
    """
    if not (home or world):
        raise click.UsageError("Give the --home-assistant, --world or --scenario to act on.")
    if hand_on_to and (no_hand_on or not home):
        raise click.UsageError("--hand-on-to goes with --home-assistant, and not with --no-hand-on.")
    try:
        from sed.adapters import wyoming
    except ImportError as error:
        raise missing_extra("assist", error) from error
    with listening(host, port) as listener:
        if home:
            live = home.open(world)
            other = None if no_hand_on else live.other_agent(hand_on_to)
            agent = wyoming.Agent(lambda: live.conversation().say, _apology, None if quiet else _log, hand_on=other)
        else:
            agent = wyoming.Agent(wyoming.SharedWorld(world.load()).listener, _apology, None if quiet else _log)
        bound, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(bound).is_loopback:
            message = "anyone who can reach this address can give commands"
            hint = "The Wyoming protocol has no passwords. Let only Home Assistant through to the port."
            display.show_notice(sed.Diagnostic("not-loopback", message, None, hint, "warning"))
        # A service manager's request to stop is no failure.
        signal.signal(signal.SIGTERM, lambda *_: click.get_current_context().exit())
        click.echo(f"Listening for Home Assistant at host {display.safe(host)}, port {port}, until Ctrl-C.")
        wyoming.serve(listener, agent)
