"""`enquire ask`: one question, and its answer for a person, a program or a spreadsheet."""

import json
from typing import Any

import click

import sed
from sed.cli import display, exit_codes
from sed.cli.exit_codes import ExitCode
from sed.cli.options import HomeOptions, WorldOptions, as_typed, home_options, result_options, world_options
from sed.cli.prompts import settled

_NO_QUESTION = sed.Diagnostic(
    "not-a-question",
    "this asks nothing about the world",
    None,
    "For commands and statements, use `enquire interpret` or `enquire chat`.",
    "error",
)
_NO_QUERY = sed.Diagnostic(
    "no-query",
    "no SPARQL query can ask this",
    None,
    "The answer comes from the conversation or a simulation, or turns on a blank node.",
    "error",
)


@click.command(epilog=exit_codes.HELP + "\n  4  understood, but the world does not say")
@click.argument("question", type=as_typed)
@home_options
@world_options
@result_options
@click.option("--csv", "as_csv", is_flag=True, help="Write the answer as CSV, and never prompt.")
@click.option("--sparql", is_flag=True, help="Write the question as a SPARQL query instead, and never prompt.")
def ask(
    question: str,
    home: HomeOptions,
    world: WorldOptions,
    policy: Any,
    explain: bool,
    as_json: bool,
    answers: tuple[str, ...],
    as_csv: bool,
    sparql: bool,
) -> ExitCode:
    """Answer QUESTION from a world. Sentences before it may state facts or define words.

    \b
    For example:
      enquire ask "Which lamps are off?" -s flat
    """
    if not (world or home):
        raise click.UsageError("Give the --world, --scenario or --home-assistant to ask about.")
    if as_csv and (as_json or sparql):
        raise click.UsageError(f"Give {'--json' if as_json else '--sparql'} or --csv, not both.")
    live = home.open(world) if home else None
    scenario = live.scenario() if live else world.load()
    result = settled(scenario.interpret(question, policy=policy), answers, may_prompt=not (as_json or as_csv or sparql))
    report = result.report()
    remarks = [*result.diagnostics, *[_NO_QUESTION] * (result.status == "ok" and report is None)]
    if live and (caveat := live.caveat(result)):
        remarks.append(sed.Diagnostic("unavailable", caveat, None, "", "warning"))
    query = result.sparql() if sparql else None
    remarks += [_NO_QUERY] * bool(sparql and report and not query)
    if as_json:
        more = {"diagnostics": [diagnostic.to_dict() for diagnostic in remarks]}
        facts = {"facts": [fact.to_dict() for fact in result.grounds()]} if explain else {}
        facts |= {"rivals": [rival.to_dict() for rival in result.rivals]} if explain else {}
        click.echo(json.dumps(result.to_dict() | more | facts | ({"sparql": query} if sparql else {}), indent=2))
    else:
        _show(result, None if sparql else report, remarks, explain=explain, as_csv=as_csv)
        if query:
            comments = [f"# {form}" for form in result.forms[-1:] if explain]
            click.echo("\n".join(map(display.safe, [*comments, *query.split("\n")])))
    if sparql and report:
        return ExitCode.OK if query else ExitCode.FAILED
    if report:
        return ExitCode.OK if report.known else ExitCode.UNKNOWN
    return ExitCode.TIED if result.status == "tied" else ExitCode.FAILED


def _show(
    result: sed.Interpretation, report: sed.Report | None, remarks: list[sed.Diagnostic], *, explain: bool, as_csv: bool
) -> None:
    """All but the answer goes to standard error, so that what is piped on is only that."""
    for line in (line for diagnostic in remarks for line in display.diagnostic_lines(result.text, diagnostic)):
        click.echo(line, err=True)
    if result.question:
        display.show_question(result.question, to_stderr=True)
        click.echo("Give --answer with a number, or with words from an option.", err=True)
    if report and as_csv and report.known:
        click.echo(report.to_csv(display.safe).encode(errors="replace"), nl=False)
    elif report:
        click.echo("\n".join(display.answer_lines(report)), err=as_csv)
    if report and explain:
        click.echo("\n".join(["", *display.form_lines(result)]), err=as_csv)
    if explain and result.rivals:
        click.echo("\n".join(display.rival_lines(result)), err=as_csv or not report)
