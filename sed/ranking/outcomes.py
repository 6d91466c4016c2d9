"""What a question's form comes to, in a shape that can be compared with another's, or with a case's answer."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from sed.assembling.questions import opening
from sed.assembling.search import Proposal
from sed.assembling.words import PlainWord
from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.solving import as_json
from sed.ranking.deciding import Rows
from sed.world.world import World


@lru_cache(50_000, typed=True)
def comparable(value: Any) -> str:
    """A number to four figures, or text without its case and spacing."""
    text = " ".join(str("" if value is None else value).split()).casefold()
    try:
        number = float(text)
        return f"{number:.4g}" if abs(number) < 1e4 or number % 1 else str(int(number))
    except (ValueError, OverflowError):
        return text


class Outcomes:
    def __init__(self, world: World) -> None:
        self._world = world
        self._evaluator = Evaluator(world)
        self._shown: dict[Any, str] = {None: ""}

    def rows(self, form: forms.Form) -> Rows | None:
        """None if the world lacks what it takes."""
        try:
            return self.shown(self._cells(form))
        except NoFact:
            return None

    def shown(self, rows: Iterable[Sequence[Any]]) -> Rows:
        known = self._shown
        return tuple(dict.fromkeys([tuple([known.get(cell) or self._show(cell) for cell in row]) for row in rows]))

    def _cells(self, form: forms.Form) -> Iterable[Sequence[Any]]:
        if isinstance(form, forms.TableForm):
            return self._evaluator.rows(form)
        if isinstance(form, forms.Extreme) and form.count:
            return self._evaluator.rows(forms.Sorted(forms.ForEach(form, ()), form.by, form.greatest))
        if isinstance(form, forms.ThingsForm):
            return zip(self._evaluator.things(form))
        assert isinstance(form, forms.ValuesForm)
        return zip(self._evaluator.values(form))

    def _show(self, cell: Any) -> str:
        if cell is not None:
            value = (self._world.key(cell) or self._world.label(cell)) if isinstance(cell, str) else cell
            self._shown[cell] = comparable(as_json(value))
        return self._shown[cell]

    def idle_tests(self, form: forms.Form) -> Iterator[str]:
        """A filter that keeps nothing, or that tests a value and keeps everything, is seldom what was meant."""
        things: Any = form
        while not isinstance(things, forms.Filter):
            inner = (part for part in vars(things).values() if isinstance(part, forms.ThingsForm | forms.TableForm))
            if (things := next(inner, None)) is None:
                return
        kept, whole = len(self._evaluator.things(things)), len(self._evaluator.things(things.base))
        yield f"filter keeps {'none' if not kept else 'all' if kept == whole else 'one' if kept == 1 else 'some'}"


def asked_rows(candidate: Proposal, rows: Rows) -> Rows:
    return tuple(dict.fromkeys(row[1:] for row in rows)) if candidate.has_stub else rows


def outcome_of(form: forms.Form, rows: Rows) -> Hashable:
    """The same for two forms whose answers differ only in the order of their columns."""
    cells = [tuple(sorted(row)) for row in rows]
    return tuple(cells) if isinstance(form, forms.Sorted | forms.First) and len(rows) > 1 else frozenset(cells)


def answer_features(form: forms.Form, rows: Rows, words: Sequence[PlainWord]) -> Iterator[str]:
    is_plural = any(word.is_plural for word in [word for word in words[1:] if word.is_content][:2])
    size = "no" if not rows or not any(map(any, rows)) else "one" if len(rows) == 1 else "many"
    inner = forms.unsorted(form).groups if isinstance(form, forms.ForEach | forms.Sorted | forms.First) else form
    inner = getattr(inner, "of", None) or getattr(inner, "things", inner)
    is_top = isinstance(inner, forms.Extreme) and not inner.count
    asking, following = opening(words)
    yield from (f"{size} rows", f"{size} rows top {is_top} plural {is_plural}", f"{size} rows for {asking} {following}")
    if size == "no":
        return
    first = min(rows)[-1]
    sort = "number" if first.lstrip("-").replace(".", "", 1).isdigit() else "text"
    yield from (f"{sort} for {asking}", f"{sort} for {asking} {following}")
    if size == "one" and (first in ("0", "1") or (first[:1] == "-" and sort == "number")):
        yield f"{type(form).__name__} gives {first[0]}"
    if size == "one" and first and f" {first} " in f" {' '.join(word.text for word in words)} ":
        yield f"answer was said {sort} {is_top}"
    if any("" in row for row in rows):
        yield "answer has gaps"
    if size == "many" and len(rows[0]) > 1 and len({row[-1] for row in rows}) == 1:
        yield f"last column is constant {first == '1'}"
