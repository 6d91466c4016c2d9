"""An answer in words. "I don't know" is for no fact, and "None" only for a form that came out empty."""

from collections.abc import Sequence

from sed.base.phrasebook import phrasebook
from sed.dialog.wording import Wording, listed, number_word
from sed.logic.cells import Cell, plain
from sed.logic.forms import Figures
from sed.logic.solving import Solution
from sed.meaning.frames import Description
from sed.reference.describing import Describer
from sed.world.history import History
from sed.world.sources.tables.writing import as_written, is_reworded
from sed.world.terms import LABELS, SED, SUBCLASS, Things, Triple, is_blank, is_builtin
from sed.world.world import World

UNKNOWN = "I don't know"
NEVER = "I never did that"
_MAX_SAID = 8


def figure(value: float, unit: str = "") -> str:
    """A year has no comma in it."""
    text = (
        f"{value:,.0f}"
        if value == int(value) and abs(value) >= 10_000
        else f"{value:,.2f}"
        if abs(value) >= 10_000
        else f"{value:.6g}"
    )
    if unit in phrasebook()["units"]["before"]:
        return unit + text
    return text + (unit if unit in phrasebook()["units"]["joined"] else f" {unit}".rstrip())


class Answers:
    def __init__(self, wording: Wording, world: World, history: History) -> None:
        self._wording = wording
        self._world = world
        self._history = history

    def worded(self, solution: Solution) -> str:
        sort, cells = solution.sort, solution.cells
        if sort == "truth":
            return self._whether(solution)
        if sort == "account":
            return self._account(solution)
        if sort in ("text", "table"):
            return solution.text or self._table(solution)
        if sort == "count":
            return self._count(solution)
        if cells is None:
            return UNKNOWN
        if sort == "where":
            return self._where(solution)
        if sort == "profile" and 0 < len(cells) <= 3:
            profiles = "; ".join(self._profile(str(cell), solution.grounds) for cell in cells)
            return f"{profiles}. {solution.text}" if solution.text else profiles
        if sort == "only":
            return f"only {self.cells(cells)}"
        return self.cells(cells, "".join(solution.units[:1])) if cells else self._none(solution.asked)

    def _none(self, asked: Description | None) -> str:
        noun = (
            ""
            if asked is None
            else "nothing"
            if "anything" in asked.head.traits
            else "nobody"
            if asked.head.lemma == "person"
            else ""
        )
        return (noun or "none") + " that I know of" * (not self._world.closed)

    def cell(self, cell: Cell | None, unit: str = "") -> str:
        if cell is None:
            return "unknown"
        if isinstance(cell, str):
            return self._wording.thing(cell) if self._wording.is_thing(cell) else self._wording.term(cell)
        value = as_written(cell) if is_reworded(cell) else plain(cell)
        return (
            ("yes" if value else "no")
            if isinstance(value, bool)
            else value
            if isinstance(value, str)
            else figure(value, unit)
        )

    def cells(self, cells: Sequence[Cell], unit: str = "") -> str:
        if all(isinstance(cell, str) and self._wording.is_thing(cell) for cell in cells[:_MAX_SAID]):
            return self._wording.things([cell for cell in cells if isinstance(cell, str)])
        distinct = list(dict.fromkeys(cells))
        said = list(dict.fromkeys(self.cell(value, unit) for value in distinct[:_MAX_SAID]))
        return listed(said + [f"{len(distinct) - _MAX_SAID:,} more"] * (len(distinct) > _MAX_SAID))

    def _count(self, solution: Solution) -> str:
        if solution.cells is None:
            return "none that I know of"
        count = int(float(plain(solution.cells[0])))
        return number_word(count) + (" that I know of" if not self._world.closed else " of them" * bool(count))

    def _whether(self, solution: Solution) -> str:
        asked, found = solution.asked, solution.witnesses
        if not solution.truth:
            return UNKNOWN if solution.truth is None else "no"
        if asked is None or not found:
            return "yes"
        if asked.definite or asked.quantifier == "every":
            return "yes" + (f", by {self._wording.things(solution.agents)}" if solution.agents else "")
        return f"yes, {self.counted(found, asked)}"

    def counted(self, found: Things, description: Description) -> str:
        count = f"{number_word(len(found))} {'things' if 'anything' in description.head.traits else 'of them'}: "
        return count * (len(found) > 1) + self._wording.things(found)

    def _where(self, solution: Solution) -> str:
        said: dict[str, list[str]] = {}
        for thing, relation, places in solution.places:
            if thing in said or len(said) < _MAX_SAID:
                own = f"{relation.replace('_', ' ')} {self.cells(sorted(places, key=str))}"
                said.setdefault(thing, []).append(phrasebook()["places"].get(relation, own))
        if len(said) == 1:
            return ", ".join(*said.values())
        more = len({thing for thing, *_ in solution.places}) - len(said)
        return listed(
            [f"{self._wording.thing(thing)} is {', '.join(own)}" for thing, own in said.items()]
            + [f"{more:,} more"] * bool(more)
        )

    def _table(self, solution: Solution) -> str:
        def figures(cells: Sequence[Cell | None]) -> str:
            return ", ".join(self.cell(cell, unit) for cell, unit in zip(cells, solution.units, strict=True))

        has_groups = not isinstance(solution.form, Figures)
        rows = [
            f"{self.cell(row[0])}: {figures(row[1:])}" if has_groups else figures(row)
            for row in solution.rows[:_MAX_SAID]
        ]
        more = len(solution.rows) - len(rows)
        return "; ".join(rows + [f"and {more:,} more"] * bool(more)) or self._none(None)

    def _profile(self, thing: str, axioms: Sequence[Triple]) -> str:
        """ "A black lamp"; and for a thing with a name of its own, what is recorded of it."""
        world, describer = self._world, Describer(self._wording.heads)
        adjectives = describer.adjectives(thing) if not describer.has_label(thing) else []
        words = " ".join([*adjectives, self._wording.heads.nouns.noun_for(thing)])
        if thing in world.schema.classes:
            parents = [
                str(term) for own, prop, term in axioms if (own, prop) == (thing, SUBCLASS)
            ] or world.schema.parents(thing)
            words = "kind of " + listed([self._wording.term(parent) for parent in parents] or ["thing"])
        said: dict[str, list[Cell]] = {}
        is_kind = thing in world.schema.classes
        own = [fact[1:] for fact in axioms if fact[0] == thing] if is_kind else world.facts.about(thing)
        for prop, value in sorted(own, key=str) if describer.has_label(thing) or is_kind else ():
            if not (is_builtin(prop) or prop in LABELS or is_blank(value) or prop.removeprefix(SED).isalpha()):
                said.setdefault(prop, []).append(value)
        facts = [
            f"{self._wording.term(prop)}: {self.cells(values, self._wording.unit_of(thing, prop))}"
            for prop, values in said.items()
        ]
        return f"{'an' if words[0] in 'aeiou' else 'a'} {words}" + (
            f" ({'; '.join(facts[:_MAX_SAID])})" if facts else ""
        )

    def _account(self, solution: Solution) -> str:
        """When, why or how an event came about."""
        history, wording = self._history, self._wording
        if not solution.events:
            return f"{NEVER}, so there is nothing to explain" if solution.asks else NEVER
        number = solution.events[0]
        event = history.events[number]
        if solution.asks == "reason":
            return (
                "because you asked me to"
                if event.parent is None
                else "to " + wording.event(history.events[event.parent])
            )
        if solution.asks == "time":
            command = history.purpose_of(number)
            if command != number:
                return "while I was " + wording.event(history.events[command], ongoing=True)
            earlier = [other for other in history.events[:number] if other.parent is None]
            return "after " + wording.event(earlier[-1], ongoing=True) if earlier else "at the very start"
        steps = [
            other for other in map(history.events.__getitem__, history.parts_of(number)) if other.end > other.start
        ]
        if not steps:
            return (
                "that is a single step, which I cannot break down" if event.end > event.start else "it was so already"
            )
        return "by " + listed([wording.event(step, ongoing=True) for step in steps], "and then")
