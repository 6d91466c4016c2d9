"""The subcommands and their options."""

import itertools
import json
from collections.abc import Iterable
from functools import partial
from typing import IO, Any

import click

import sed
from sed.cli import display, exit_codes
from sed.cli.ask import ask
from sed.cli.assist import assist
from sed.cli.batch import Batch
from sed.cli.chat import HELP as CHAT_HELP
from sed.cli.chat import Chat
from sed.cli.check import check
from sed.cli.exit_codes import ExitCode
from sed.cli.lines import arrivals, lines_of
from sed.cli.options import (
    HomeOptions,
    ProgressBars,
    WorldOptions,
    as_typed,
    home_options,
    json_option,
    policy_option,
    result_options,
    world_options,
)
from sed.cli.prompts import settled
from sed.cli.rewriting import rewrite
from sed.cli.serve import serve
from sed.cli.tune import tune

_Texts = tuple[str, ...]


class _Subcommands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            # Click has no class of its own for this error.
            if error.message.startswith("Got unexpected extra argument"):
                hint = "Put a sentence in quotes, and --world before a world's file."
                raise click.UsageError(f"{error.message}. {hint}", error.ctx) from error
            raise


@click.group(cls=_Subcommands, epilog=exit_codes.HELP, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(sed.__version__)
def enquire() -> None:
    """Interpret English against a world, in RDF or a spreadsheet, and say why.

    \b
    Try:
      enquire interpret "Put the block in the box on the table." -s block-in-box
      enquire ask "Who owns the longest boat?" -s harbour
      enquire chat --world FILE
    """


enquire.add_command(ask)
enquire.add_command(assist)
enquire.add_command(check)
enquire.add_command(tune)
enquire.add_command(serve)


def _finish(
    result: sed.Interpretation, answers: _Texts, *, explain: bool, as_json: bool, meaning: bool = True
) -> ExitCode:
    result = settled(result, answers, may_prompt=not as_json)
    if as_json:
        click.echo(json.dumps(result.to_dict(), indent=2))
    else:
        display.show(result, explain=explain, meaning=meaning)
    return exit_codes.BY_STATUS[result.status]


@enquire.command(epilog=exit_codes.HELP)
@click.argument("text", type=as_typed)
@world_options
@result_options
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "conllu"]),
    default="text",
    show_default=True,
    help="How to write the result.",
)
@click.option(
    "--svg", metavar="[FILE]", is_flag=False, flag_value="-", help="Draw the arcs: in FILE, or as the output."
)
def interpret(
    form: str,
    svg: str | None,
    text: str,
    world: WorldOptions,
    policy: Any,
    explain: bool,
    as_json: bool,
    answers: _Texts,
) -> ExitCode:
    """Show what TEXT means, and its effects or its answer."""
    result = world.load().interpret(text, policy=policy)
    if svg and svg != "-":
        world.output(svg, "drawing").write(settled(result, answers).to_svg())
    if form == "conllu" or svg == "-":
        result = settled(result, answers)
        click.echo(result.to_svg() if svg == "-" else result.to_conllu(), nl=False)
        for diagnostic in (each for each in result.diagnostics if each.severity == "error"):
            display.show_notice(diagnostic)
        return exit_codes.BY_STATUS[result.status]
    return _finish(result, answers, explain=explain, as_json=as_json or form == "json")


@enquire.command(epilog=exit_codes.HELP)
@click.argument("parts", nargs=4, metavar="VERB NOUN PREP NOUN")
@world_options
@result_options
def attach(parts: _Texts, world: WorldOptions, policy: Any, explain: bool, as_json: bool, answers: _Texts) -> ExitCode:
    """Decide one attachment. Say whether "PREP NOUN" belongs to the verb or to the first noun."""
    result = world.load().attach(*parts, policy=policy)
    return _finish(result, answers, explain=explain, as_json=as_json, meaning=False)


@enquire.command(epilog=exit_codes.HELP)
@click.argument("frame_query", metavar="QUERY")
@world_options
@json_option
@click.option("--sparql", is_flag=True, help="Print the equivalent SPARQL instead.")
def query(frame_query: str, world: WorldOptions, as_json: bool, sparql: bool) -> ExitCode:
    """Run a frame query. It prints the IRIs that it finds, or nil.

    \b
    For example:
      enquire query "(the ?x (man ?x (attr=(the ?y (telescope ?y)))))" -s park
    """
    loaded = world.load()
    if sparql:
        click.echo("\n".join(map(display.safe, loaded.sparql(frame_query).split("\n"))))
        return ExitCode.OK
    found = loaded.query(frame_query)
    click.echo(json.dumps({"entities": found}) if as_json else "\n".join(map(display.safe, found)) or "nil")
    return ExitCode.OK if found else ExitCode.FAILED


@enquire.command()
@click.argument("requests", metavar="[FILE]", type=click.File("rb"), default="-")
@world_options
@policy_option
@click.option(
    "--jobs", "-j", type=click.IntRange(1, 64), default=1, help="Share the requests among this many processes."
)
def batch(requests: IO[bytes], world: WorldOptions, policy: str, jobs: int) -> None:
    """Answer one JSON request a line.

    Requests come from FILE or standard input, and each gets one line of JSON.
    A bad request gets a failed result, and the run goes on. The exit code is 0 if the run itself finished.
    """
    if jobs == 1:
        results: Iterable[str] = itertools.starmap(Batch(world, policy).respond, lines_of(requests))
    else:
        from sed.cli.jobs import responses

        results = responses(arrivals(requests), world, policy, jobs)
    for result in results:
        click.echo(result)


@enquire.command()
@home_options
@world_options
@json_option
@click.option("--all", "in_full", is_flag=True, help="List every entry, not only the first of each sort.")
@click.argument("word", required=False)
def inspect(word: str | None, home: HomeOptions, world: WorldOptions, as_json: bool, in_full: bool) -> None:
    """Show what is understood of a world.

    That is its words, each property's readings, what can be set, and what is unmapped.
    Given a WORD, print that noun's or verb's semantic restrictor instead.
    """
    if not (world or home):
        example = f" For a file: enquire inspect --world {display.safe(word)}" if word and "." in word else ""
        raise click.UsageError(f"Give the --world, --scenario or --home-assistant to inspect.{example}")
    loaded = home.open(world).scenario() if home else world.load()
    if word:
        restrictor = loaded.restrictor(word)
        click.echo(
            json.dumps({"restrictor": restrictor}) if as_json else "\n".join(map(display.safe, restrictor.split("\n")))
        )
        return
    found = loaded.inspect()
    click.echo(json.dumps(found.to_dict(), indent=2) if as_json else "\n".join(display.inspection(found, in_full)))


@enquire.command()
@click.argument("sources", metavar="FILE...", nargs=-1, required=True)
@click.option("--output", "-o", metavar="FILE", required=True, help="Where to write the model.")
@click.option("--afresh", is_flag=True, help="Start from nothing, rather than from the shipped model or --model.")
@click.option("--credit", metavar="TEXT", multiple=True, help="A line for the model's heading. May be repeated.")
@click.option("--heads-only", metavar="FILE", multiple=True, help="A treebank whose tags are not to be learnt.")
@world_options
def learn(sources: _Texts, output: str, afresh: bool, credit: _Texts, heads_only: _Texts, world: WorldOptions) -> None:
    """Learn a model from text or cases, for --model.

    A FILE is CoNLL-U; or quadruples, such as "eat fish with fork verb"; or JSON requests or results with answers;
    or JSON cases, each a "text" with the "answer", "rows" or "effects" that are right.
    """
    world.output(output, "model", *sources, *heads_only)
    scenario = world.load()
    with ProgressBars() as bars:
        done = sed.learn(
            *sources,
            output=output,
            scenario=scenario,
            afresh=afresh,
            credit="\n".join(credit),
            heads_only=heads_only,
            progress=bars,
        )
    if done.cases:
        click.echo(f"Taught the ranker {done.cases:,} case{'s' * (done.cases > 1)}.")
    click.echo(
        f"Learnt from {done.attachments:,} attachments and {done.sentences:,} tagged sentences. {display.safe(output)} "
        f"has {done.weights:,} weights, and expectations for {done.verbs:,} verbs."
    )


@enquire.command()
@click.argument("trees", metavar="[FILE]", type=click.File("rb"), default="-")
@click.option("--output", "-o", metavar="FILE", default="-", help="Where to write the trees. It may be FILE itself.")
@world_options
def reattach(trees: IO[bytes], output: str, world: WorldOptions) -> None:
    """Revise another parser's attachments. The trees are in CoNLL-U, and all else is left as it is."""
    rewrite(trees, output, partial(world.load().reattach, place=trees.name))


@enquire.command(epilog="\b\n" + CHAT_HELP)
@home_options
@world_options
@policy_option
@json_option
@click.option("--load", "saved", metavar="FILE", help="Go on with a saved conversation.")
def chat(home: HomeOptions, world: WorldOptions, policy: Any, as_json: bool, saved: str | None) -> None:
    """Hold a conversation with a world. Each line is an utterance, and the one after a question may answer it."""
    if saved and (world or home):
        raise click.UsageError("A saved conversation brings its own world: give --load by itself.")
    if saved:
        conversation = sed.Conversation.load(saved, policy=policy)
    elif home:
        conversation = home.open(world).conversation(policy)
    else:
        conversation = sed.Conversation(world.load(), policy=policy)
    Chat(conversation, policy, as_json=as_json, is_live=bool(home)).run()


@enquire.command()
@click.argument("output", metavar="FILE")
@world_options
@click.option("--load", "saved", metavar="FILE", help="Export a saved conversation's world.")
def export(output: str, world: WorldOptions, saved: str | None) -> None:
    """Write a world as RDF. The name of FILE says which format: .ttl, .nt, .nq, .trig, .n3, .jsonld, .owl or .rdf.

    Kinds are written in OWL, and rules in SHACL. What those cannot state gets a warning.
    """
    if saved and world:
        raise click.UsageError("A saved conversation brings its own world: give --load by itself.")
    world.output(output, "world that was exported")
    for warning in (sed.Conversation.load(saved) if saved else world.load()).export(output):
        display.show_notice(warning)
    click.echo(f"Exported to {display.safe(output)}.")


@enquire.command()
@click.argument("script", metavar="FILE")
@world_options
def replay(script: str, world: WorldOptions) -> ExitCode:
    """Run a dialog script. Replies that differ from it are shown, and the exit code is then 1."""
    given = world.load() if world else None
    exchanges = list(sed.replay(script, given))
    differing = [each for each in exchanges if each.differs]
    for each in differing:
        click.echo(display.safe(f"{script}:{each.line}: > {each.said}"))
        click.secho(display.safe(f"- {each.expected}"), fg="red")
        click.secho(display.safe(f"+ {each.reply}"), fg="green")
    click.echo(f"{len(exchanges)} turns, {len(differing)} different")
    return ExitCode.FAILED if differing else ExitCode.OK


@enquire.command()
@json_option
def scenarios(as_json: bool) -> None:
    """List the built-in scenarios. Each has a sentence to try."""
    listed = [
        {"name": name, "description": description, "examples": sed.load(scenario=name).examples}
        for name, description in sed.scenarios().items()
    ]
    if as_json:
        click.echo(json.dumps(listed, indent=2))
        return
    width = max(len(each["name"]) for each in listed)
    for each in listed:
        click.echo(click.style(f"{each['name']:{width}}", bold=True) + f"  {each['description']}")
        click.secho(f"{'':{width}}  try: {each['examples'][0]}", dim=True)
