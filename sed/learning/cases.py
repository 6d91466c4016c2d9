"""Cases for the ranker: a text, its world, and the answer or the effects that are right."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from sed.discourse.context import Context
from sed.logic import forms
from sed.ranking.deciding import Contender, Rows
from sed.ranking.outcomes import Outcomes, comparable
from sed.scenario import Scenario, context_of, load

GOLDS = ("rows", "answer", "effects")
WRONG, PADDED, RIGHT = range(3)


class GoldCase(NamedTuple):
    text: str
    gold: Mapping[str, Any]
    # What tells its world from others.
    world: str
    context: Context


def gold_in(record: Mapping[str, Any]) -> Mapping[str, Any] | None:
    """None if the record is no case. A result has effects too, but nobody has said that they are right."""
    gold = record.get("gold", {} if "status" in record else record)
    return gold if any(name in gold for name in GOLDS) else None


class Worlds:
    """The worlds of a file's cases: a `source` beside the file, a `scenario`, or the given one, with any `world`."""

    def __init__(self, scenario: Scenario, folder: Path) -> None:
        self._scenario, self._folder = scenario, folder
        self._loaded: dict[tuple[str, str, str], Scenario] = {}

    def case(self, record: Mapping[str, Any], gold: Mapping[str, Any]) -> GoldCase:
        source, name, turtle = key = record.get("source", ""), record.get("scenario", ""), record.get("world", "")
        if key not in self._loaded:
            scenario = (
                load(*[self._folder / source] * bool(source), scenario=name or None)
                if source or name
                else self._scenario
            )
            self._loaded[key] = scenario.with_facts(turtle=turtle) if turtle else scenario
        case = GoldCase(record["text"].strip(), gold, Path(source).name or name, context_of(self._loaded[key]))
        # A malformed gold is found now, while its line is known.
        wanted_rows(case), _wanted_effects(gold)
        return case


def wanted_rows(case: GoldCase) -> Rows | None:
    if "rows" in case.gold:
        return tuple(dict.fromkeys(tuple(map(comparable, row)) for row in case.gold["rows"]))
    answer, world = case.gold.get("answer"), case.context.world
    if answer is None or isinstance(answer, bool):
        return None
    cells = answer if isinstance(answer, list) else [answer]
    things = Outcomes(world).shown([cell] for cell in cells if isinstance(cell, str) and world.facts.mentions(cell))
    return things or tuple((comparable(cell),) for cell in cells)


def grades(case: GoldCase, rivals: Sequence[Contender]) -> list[int]:
    """A rival is `PADDED` if it has the right answer among columns that were not wanted."""
    wanted = wanted_rows(case)
    return [
        _act_grade(case.gold, rival)
        if isinstance(rival.form, forms.Act)
        else WRONG
        if wanted is None
        else _answer_grade(wanted, rival, is_ordered=bool(case.gold.get("ordered")))
        for rival in rivals
    ]


def _wanted_effects(gold: Mapping[str, Any]) -> frozenset[tuple[str, str, Any]]:
    effects = gold.get("effects", {})
    return frozenset((thing, name, value) for thing, own in effects.items() for name, value in own.items())


def _act_grade(gold: Mapping[str, Any], rival: Contender) -> int:
    return RIGHT if rival.outcome == _wanted_effects(gold) and not gold.get("later") else WRONG


def _answer_grade(wanted: Rows, rival: Contender, *, is_ordered: bool) -> int:
    if not (wanted and rival.rows):
        return RIGHT if wanted == rival.rows else WRONG
    width, has_gaps = len(rival.rows[0]), any("" in row for row in wanted)
    asked, grade = set(range(width - len(rival.asked[0]), width)), WRONG
    for chosen in _matching_columns(wanted, rival.rows) if width <= len(wanted[0]) + 2 else ():
        rows = (tuple(row[at] for at in chosen) for row in rival.rows)
        kept = tuple(dict.fromkeys(row for row in rows if has_gaps or "" not in row))
        if kept == wanted if is_ordered else set(kept) == set(wanted):
            grade = max(grade, RIGHT if asked.issubset(chosen) else PADDED)
    return grade


def _matching_columns(wanted: Rows, rows: Rows) -> Iterator[tuple[int, ...]]:
    columns = [set(cells) for cells in zip(*rows, strict=True)]
    options = ([at for at, own in enumerate(columns) if own.issuperset(cells)] for cells in zip(*wanted, strict=True))
    return (chosen for chosen in product(*options) if len(set(chosen)) == len(chosen))
