"""`enquire tune`: the report on a grammar's ambiguity, as text and as a drawing."""

import json
import sys
from collections.abc import Iterator, Sequence
from html import escape

import click

import sed
from sed.cli import display
from sed.cli.options import ProgressBars, WorldOptions, json_option, world_options

# The paper's bound between the types that rules' scores can resolve and those that they cannot.
_HIGH_RATIO = 0.2
_COLUMNS = ("words", "sentences", "parsed", "covered", "candidates", "rule prob.", "rule pref.", "costs", "combined")


def _ask(sentence: str, question: sed.Question) -> int | None:
    click.echo(display.safe(sentence), err=True)
    display.show_question(question, to_stderr=True)
    while True:
        click.echo("A number, or nothing to pass this sentence over: ", nl=False, err=True)
        typed = sys.stdin.readline().strip()
        if not typed or typed in map(str, range(1, len(question.options) + 1)):
            return int(typed) if typed else None


def _rules(rules: Sequence[str]) -> str:
    return "{" + ", ".join(rules) + "}"


def _listed(title: str, types: Sequence[sed.AmbiguityType], top: int) -> Iterator[str]:
    yield ""
    yield click.style(f"{title}: {len(types)}", bold=True)
    for ambiguity in types[:top]:
        counts = f"{ambiguity.weight} to {ambiguity.reverse_weight}, ratio {ambiguity.ratio:.2f}"
        yield f"  {_rules(ambiguity.preferred)} over {_rules(ambiguity.rejected)}: {counts}"
        yield from (f"      {display.safe(text)}" for text in ambiguity.examples)
        yield from (f"      but: {display.safe(text)}" for text in ambiguity.reverse_examples[:1])


def _report(found: sed.Tuning, top: int, *, tested: bool) -> Iterator[str]:
    yield f"{found.sentences:,} sentences, of which {found.covered:,} have a right parse"
    yield f"ambiguity complexity: {found.ambiguity_complexity:.2f}"
    yield from _listed("ambiguity types", found.types, top)
    yield from _listed("for constraint strengthening (ratio 0)", [t for t in found.types if not t.ratio], top)
    yield from _listed("for rule splitting (ratio high)", [t for t in found.types if t.ratio > _HIGH_RATIO], top)
    yield ""
    yield click.style(f"accuracy, in percent, on the {'test' if tested else 'same'} sentences", bold=True)
    columns = (*_COLUMNS, "parser", "with scores")
    yield f"| {' | '.join(columns)} |\n|{' --- |' * len(columns)}"
    for row in found.accuracy:
        shares = (
            row.rule_probability,
            row.rule_preference,
            row.costs,
            row.combined,
            row.parser,
            row.parser_with_scores,
        )
        cells = [row.words, f"{row.sentences:,}", f"{100 * row.parsed:.1f}", f"{100 * row.covered:.1f}"]
        yield f"| {' | '.join([*cells, f'{row.candidates:.1f}', *(f'{100 * share:.1f}' for share in shares)])} |"


def _drawing(types: Sequence[sed.AmbiguityType]) -> str:
    """As in the paper's Figure 9: each vertex once, and an arrow from the wrong rules to the right ones."""
    boxes: dict[tuple[int, tuple[str, ...]], float] = {}
    bottoms, shapes = [20.0, 20.0], []
    for ambiguity in types:
        for side, rules in enumerate((ambiguity.rejected, ambiguity.preferred)):
            if (side, rules) not in boxes:
                top, height = max(bottoms[side], bottoms[0] - 60 if side else 0), 16 * max(len(rules), 2) + 14
                boxes[side, rules], bottoms[side] = top + height / 2, top + height + 14
                shapes.append(f'<rect x="{10 + 450 * side}" y="{top}" width="250" height="{height}" rx="8"/>')
                shapes += [
                    f'<text x="{22 + 450 * side}" y="{top + 20 + 16 * at}">{escape(rule)}</text>'
                    for at, rule in enumerate(rules or ["(no rule)"])
                ]
        left, right = boxes[0, ambiguity.rejected], boxes[1, ambiguity.preferred]
        for weight, shift, ends in ((ambiguity.weight, -5, (260, 458)), (ambiguity.reverse_weight, 7, (460, 262))):
            first, last = (left, right) if shift < 0 else (right, left)
            if weight:
                shapes.append(f'<path d="M{ends[0]} {first + shift}L{ends[1]} {last + shift}" marker-end="url(#tip)"/>')
                x, y = (2 * ends[0] + ends[1]) / 3 - 12, (2 * first + last) / 3 + 2.6 * shift + (shift < 0) * 4
                shapes.append(f'<text x="{x:.0f}" y="{y:.0f}">{weight}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{max(bottoms) + 10}" style="background:#fff">'
        "<style>rect{fill:#eef2f7;stroke:#64748b}path{stroke:#334155}text{font:13px sans-serif}</style>"
        '<marker id="tip" markerWidth="9" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0 0L8 4L0 8z"/>'
        "</marker>\n" + "\n".join(shapes) + "\n</svg>\n"
    )


@click.command()
@click.argument("sources", metavar="FILE...", nargs=-1, required=True)
@click.option("--test", metavar="FILE", multiple=True, help="Measure accuracy on these sentences. May be repeated.")
@click.option("--ask", is_flag=True, help="Ask which reading is right, for a document's sentences.")
@click.option("--write-marked", metavar="FILE", help="Keep the marked corpus here, adding to what is there.")
@click.option("--write-scores", metavar="FILE", help="Write the rule preference scores, for --scores.")
@click.option("--graph", metavar="FILE", help="Draw the heaviest ambiguity types, as SVG.")
@click.option(
    "--top", type=click.IntRange(1), default=10, show_default=True, help="How many types to show of each sort."
)
@click.option("--jobs", "-j", type=click.IntRange(1, 64), default=1, help="Parse in this many processes, on Linux.")
@json_option
@world_options
def tune(
    sources: tuple[str, ...],
    test: tuple[str, ...],
    ask: bool,
    write_marked: str | None,
    write_scores: str | None,
    graph: str | None,
    top: int,
    jobs: int,
    as_json: bool,
    world: WorldOptions,
) -> None:
    """Report the grammar's ambiguities, and learn rule scores.

    A FILE is CoNLL-U, a marked corpus, or a document with the tags of `enquire check --interactive`.
    """
    if ask and not write_marked:
        raise click.UsageError("Give --write-marked with --ask, so that your answers are kept.")
    drawing = world.output(graph, "drawing", *sources, *test) if graph else None
    if write_scores:
        world.output(write_scores, "scores file")
    scenario = world.load()
    with ProgressBars() as bars:
        tuning = sed.tune(
            *sources,
            test=test,
            scenario=scenario,
            ask=_ask if ask else None,
            write_marked=write_marked,
            write_scores=write_scores,
            jobs=jobs,
            progress=bars,
        )
    if drawing:
        drawing.write(_drawing(tuning.types[:top]))
    click.echo(
        json.dumps(tuning.to_dict(), indent=2) if as_json else "\n".join(_report(tuning, top, tested=bool(test)))
    )
