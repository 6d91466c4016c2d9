"""An answer as something to show: in words, as a table, and with the facts behind it."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from sed.base.phrasebook import phrasebook
from sed.dialog.answers import Answers
from sed.dialog.replier import Replier
from sed.dialog.wording import sentence
from sed.formats.viewing import fact_of, is_shown
from sed.logic import forms
from sed.logic.cells import Cell
from sed.logic.grounds import Grounds
from sed.logic.solving import Solution, as_json
from sed.logic.sparql import sparql_for
from sed.logic.stores import evaluator_for
from sed.meaning.frames import Description
from sed.pipeline.analysis import Analysis
from sed.reference.describing import Describer
from sed.results import Fact, Report
from sed.world.names import words_of
from sed.world.paths import Path, predicates_in
from sed.world.sources.tables.writing import as_written, is_reworded
from sed.world.terms import LABELS, Triple, is_blank, is_builtin
from sed.world.told import class_named, is_kind_itself

_MAX_IN_WORDS = 8
_MAX_COLUMNS = 20
_Rows = Sequence[Sequence[Cell | None]]
_Table = tuple[list[str], _Rows]


class Reporter:
    def __init__(self, analysis: Analysis, solution: Solution) -> None:
        self._solution = solution
        self._lexicon = analysis.language.lexicon
        clause = next(other for other in analysis.clauses if other.solution is solution)
        # A later clause may have changed the world that the question was about.
        self._context = clause.start[0] if clause.start and clause is not analysis.clauses[-1] else analysis.context
        self._world = self._context.world
        self._wording = Replier(analysis.language).wording(self._context)
        said = (slot.filler for slot in clause.frame.slots if isinstance(slot.filler, Description))
        self._wording.avoided += [analysis.text[slice(*thing.span)] for thing in said if thing.definite]
        self._evaluator = evaluator_for(self._world, self._wording.heads.locator)
        self._describer = Describer(self._wording.heads)
        self._words = phrasebook()["headings"]

    def report(self) -> Report:
        solution = self._solution
        text = sentence(Answers(self._wording, self._world, self._context.history).worded(solution))
        if solution.sort in ("text", "account") or (solution.sort == "profile" and len(solution.cells or ()) == 1):
            return Report(text, True, (self._words["answer"],), ((text,),), tuple(sorted(solution.witnesses)))
        if solution.found is None:
            return Report(text, False)
        columns, rows = self._table()
        terms = list(dict.fromkeys(cell for row in rows for cell in row if isinstance(cell, str)))
        names: dict[str, Any] = dict(zip(terms, self._names(terms), strict=True))
        names |= {term: as_json(key) for term in terms if (key := self._world.key(term))}
        shown = tuple(tuple(names[c] if isinstance(c, str) else _shown(c) for c in row) for row in rows)
        is_tabular = len(rows) > (0 if len(columns) > 1 else _MAX_IN_WORDS)
        return Report(text, True, tuple(columns), shown, tuple(terms or sorted(solution.witnesses)), is_tabular)

    def facts(self, limit: int) -> tuple[Fact, ...]:
        found: dict[Triple, None] = {}
        behind = (
            ()
            if self._solution.is_about_kinds or forms.is_of_scene(self._solution.form)
            else Grounds(self._world, self._evaluator, limit).behind(self._solution.form)
        )
        for triple in self._solution.grounds or behind:
            if len(found) == limit:
                break
            if is_shown(triple):
                found[triple] = None
        return tuple(fact_of(self._world, triple) for triple in found)

    def sparql(self) -> str | None:
        defined = {
            class_named(law.noun): law.form.things
            for law in self._context.laws
            if isinstance(law.form, forms.Definition)
        }
        return None if self._solution.is_about_kinds else sparql_for(self._solution.form, self._world, defined)

    def _names(self, terms: Sequence[str]) -> list[str]:
        """Namesakes get their identifiers, so that no two rows look alike."""
        named = list(map(self._with_kind, terms, self._describer.distinguish(terms, 0)))
        classes = self._world.schema.classes
        return [self._wording.term(term) if term in classes else own for term, own in zip(terms, named, strict=True)]

    def _with_kind(self, term: str, name: str) -> str:
        """Mark a name that stands for a whole kind.

        "Wolves" may be the kind or some wolves, and a table has no sentence round it to say which.
        """
        kinds = [self._said(kind) for kind in self._world.schema.types(term)[:1]] if is_kind_itself(term) else []
        return f"{name} (any {kinds[0]})" if kinds and kinds[0] not in name.split() else name

    def _table(self) -> _Table:
        solution = self._solution
        form = solution.form
        if solution.sort == "truth":
            return [self._words["answer"]], [[solution.truth]]
        if isinstance(form, forms.Figures):
            return list(map(_with_unit, map(self._heading, form.values), solution.units)), solution.rows
        if isinstance(form, forms.ForEach | forms.Sorted | forms.First) and solution.sort == "table":
            return self._for_each(forms.unsorted(form), solution.rows)
        if isinstance(form, forms.ValuesOf) and len(solution.witnesses) > 1:
            # A bare list of figures would not say whose each is.
            table = forms.ForEach(form.things, (form.measure,))
            return self._for_each(table, self._evaluator.rows(table))
        if len({thing for thing, _, _ in solution.places}) > 1:
            rows = [(thing, place) for thing, _, places in solution.places for place in sorted(places, key=str)]
            return [self._kind(row[0] for row in rows), self._words["place"]], rows
        cells = list(dict.fromkeys(solution.cells or ()))
        if cells and solution.sort == "things" and all(map(self._world.is_numbered_row, cells[:_MAX_IN_WORDS])):
            return self._whole_rows(cells)
        return [_with_unit(self._heading(form, cells), "".join(solution.units[:1]))], [[cell] for cell in cells]

    def _whole_rows(self, rows: Sequence[Any]) -> _Table:
        """A row's number says nothing, so its cells are shown beside it."""
        facts = self._world.facts
        said = {prop for row in rows[:_MAX_IN_WORDS] for prop, _ in facts.about(row) if not is_builtin(prop)}
        columns = sorted(said)[:_MAX_COLUMNS]
        cells = [[row, *(min(facts.objects(row, column), key=str, default=None) for column in columns)] for row in rows]
        return [self._singular(self._kind(rows)), *map(self._said, columns)], cells

    def _for_each(self, form: forms.ForEach, rows: _Rows) -> _Table:
        units = itertools.chain(self._solution.units, itertools.repeat(""))
        headings = (
            _with_unit(self._heading(measure), unit) for measure, unit in zip(form.columns, units, strict=False)
        )
        return [self._heading(form.groups, (row[0] for row in rows)), *headings], rows

    def _heading(self, form: forms.Form, cells: Iterable[Any] = ()) -> str:
        words: dict[str, str] = self._words
        match form:
            case forms.Kind(classes) | forms.Subkinds(classes) if len(classes) == 1:
                noun = self._singular(self._said(classes[0]))
                return noun if isinstance(form, forms.Kind) else words["kinds"].format(noun)
            case forms.Filter(inner) | forms.Extreme(inner) | forms.Profile(inner) | forms.InUnit(inner):
                return self._heading(inner, cells)
            case forms.Members(_, among) | forms.ValuesOf(among):
                return self._heading(among, cells)
            case forms.Along(path) | forms.Join(path) if name := self._property(path):
                return name
            case forms.Count() | forms.Summary(forms.Aggregation.COUNT):
                return words["count"]
            case forms.Summary(operation, _, _, path) if path:
                return words[operation].format(self._property(path)).strip()
            case forms.Aggregate(operation, measure):
                return words[operation].format(self._heading(measure))
            case forms.Sorted(inner) | forms.First(inner) | forms.ForEach(inner):
                return self._heading(inner, cells)
            case forms.DatePart(path, field):
                return words["part"].format(field, self._property(path))
            case forms.Arithmetic(operation) | forms.Combined(operation):
                return words[operation.name.lower()].format("").strip()
            case forms.Whereabouts():
                return words["place"]
        return self._kind(cells)

    def _said(self, term: str) -> str:
        return " ".join(words_of(self._world.label(term)))

    def _singular(self, noun: str) -> str:
        """A table's class is named for its file, as in "vets"."""
        return next((reading.lemma for reading in self._lexicon.readings(noun) if "plural" in reading.traits), noun)

    def _property(self, path: Path) -> str:
        """Nothing, if the path is gone along backwards: those who have Ann as manager are no managers."""
        links = [other for other in predicates_in(path) if other.predicate not in LABELS]
        last = links[-1:] if path.shape == "chain" else links
        return next((self._said(other.predicate) for other in last if not other.backwards), "")

    def _kind(self, cells: Iterable[Any]) -> str:
        things = itertools.islice((cell for cell in cells if isinstance(cell, str) and not is_blank(cell)), 50)
        nouns = {self._wording.heads.nouns.noun_for(thing) for thing in things if self._world.schema.types(thing)}
        return nouns.pop() if len(nouns) == 1 else str(self._words["answer"])


def _shown(cell: Cell | None) -> Any:
    return as_written(cell) if is_reworded(cell) else as_json(cell)


def _with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading
