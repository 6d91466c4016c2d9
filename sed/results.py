"""What callers get back: plain immutable values, each of which turns into the JSON of docs/commands.md."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

Status = Literal["ok", "tied", "failed"]

# A spreadsheet would run a cell that begins with one of these, even after spaces.
_FORMULA_MARKS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


class _Value:
    __slots__: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """This value as JSON data."""
        # The few classes that every result has spell this out, which takes a third of the time.
        data: dict[str, Any] = {}
        for name in self.__slots__:
            value = getattr(self, name)
            if type(value) is tuple:
                is_nested = value and isinstance(value[0], _Value)
                data[name] = [each.to_dict() for each in value] if is_nested else list(value)
            else:
                data[name] = value.to_dict() if isinstance(value, _Value) else value
        return data


@dataclass(frozen=True, slots=True)
class Span(_Value):
    """Some of the text, counted in code points. The words of a quadruple have no start or end."""

    text: str
    start: int | None
    end: int | None

    def to_dict(self) -> dict[str, Any]:
        return {"text": self.text} if self.start is None else {"text": self.text, "start": self.start, "end": self.end}


@dataclass(frozen=True, slots=True)
class Step(_Value):
    """One step of the cascade. `finding` is empty where it had nothing to say."""

    name: str
    finding: str
    decided: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "finding": self.finding,
            "decided": self.decided,
        }


@dataclass(frozen=True, slots=True)
class Attachment(_Value):
    """Where a phrase belongs, and why. `preposition` is the word that opens the phrase."""

    preposition: Span
    head: Span
    site: Literal["verb", "noun", "adjective"]
    role: str
    rule: str
    evidence: tuple[str, ...]
    phrase: Span
    candidates: tuple[Span, ...]
    steps: tuple[Step, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "preposition": self.preposition.to_dict(),
            "head": self.head.to_dict(),
            "site": self.site,
            "role": self.role,
            "rule": self.rule,
            "evidence": list(self.evidence),
            "phrase": self.phrase.to_dict(),
            "candidates": [span.to_dict() for span in self.candidates],
            "steps": [step.to_dict() for step in self.steps],
        }


@dataclass(frozen=True, slots=True)
class Referent(_Value):
    """What a noun phrase stands for. `unverified` if some of the phrase was accepted without evidence."""

    head: Span
    entities: tuple[str, ...]
    phrase: Span
    unverified: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "head": self.head.to_dict(),
            "entities": list(self.entities),
            "phrase": self.phrase.to_dict(),
            "unverified": self.unverified,
        }


@dataclass(frozen=True, slots=True)
class Thing(_Value):
    """The meaning of a noun phrase."""

    head: Span
    sort: Literal["noun", "name", "pronoun", "ellipsis", "gap"]
    noun: str
    senses: tuple[str, ...]
    quantifier: str
    plural: bool
    number: float | None
    qualities: tuple[Quality, ...]
    roles: tuple[Role, ...]
    entities: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "head": self.head.to_dict(),
            "sort": self.sort,
            "noun": self.noun,
            "senses": list(self.senses),
            "quantifier": self.quantifier,
            "plural": self.plural,
            "number": self.number,
            "qualities": [quality.to_dict() for quality in self.qualities],
            "roles": [role.to_dict() for role in self.roles],
            "entities": list(self.entities),
        }


@dataclass(frozen=True, slots=True)
class Quality(_Value):
    """The meaning of an adjective, an adverb or a measure."""

    word: Span
    quality: str
    degree: str
    negated: bool
    amount: float | None


@dataclass(frozen=True, slots=True)
class Role(_Value):
    """A slot and its filler. `relation` is what its preposition or conjunction means."""

    role: str
    relation: str
    negated: bool
    filler: Thing | Frame | Quality
    comparison: Quality | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "role": self.role,
            "relation": self.relation,
            "negated": self.negated,
            "filler": self.filler.to_dict(),
            "comparison": self.comparison and self.comparison.to_dict(),
        }


@dataclass(frozen=True, slots=True)
class Frame(_Value):
    """The meaning of a clause."""

    mood: str
    polarity: Literal["positive", "negative"]
    verb: str
    sense: str
    tense: str
    modal: str
    roles: tuple[Role, ...]

    def entities(self, role: str) -> tuple[str, ...]:
        """The IRIs that fill `role`, with those of any phrases joined to its filler by "and".

        >>> sed.load(scenario="flat").interpret("Clean the sofa and the bed.").meaning[0].entities("theme")
        ('urn:sed:example:sofa1', 'urn:sed:example:bed1')
        """
        things = [other.filler for other in self.roles if other.role == role and isinstance(other.filler, Thing)]
        for thing in things:
            things += [other.filler for other in thing.roles if other.role == "and" and isinstance(other.filler, Thing)]
        return tuple(dict.fromkeys(entity for thing in things for entity in thing.entities))

    def to_dict(self) -> dict[str, Any]:
        return {
            "mood": self.mood,
            "polarity": self.polarity,
            "verb": self.verb,
            "sense": self.sense,
            "tense": self.tense,
            "modal": self.modal,
            "roles": [role.to_dict() for role in self.roles],
        }


@dataclass(frozen=True, slots=True)
class Move(_Value):
    """Where a block ends up: x, y and z, or "hand"."""

    entity: str
    to: tuple[float, ...] | str


@dataclass(frozen=True, slots=True)
class When(_Value):
    """When an effect is to take place: the words that say so, and what was read from them. No clock is consulted.

    `after` is in seconds from now; `at` is like "19:30" or "sunset"; `day` is like "tomorrow"; `every` is in seconds,
    or like "morning"; `event` is what is to be waited for; and `lasting` is further seconds after all that.
    """

    text: str
    after: float | None = None
    at: str | None = None
    day: str | None = None
    every: float | str | None = None
    event: str | None = None
    lasting: float | None = None


@dataclass(frozen=True, slots=True)
class Effect(_Value):
    """One attribute of one thing, as a command sets it. docs/effects.md lists the attributes and their values.

    `value` is None if the `change` is relative and the old value unknown. `unit` is the one that was said, `property`
    the world's own for the attribute, and `place` where the thing is to work, as in "vacuum the hall".
    """

    entity: str
    attribute: str
    value: str | float | bool | None
    change: float | None = None
    unit: str | None = None
    property: str | None = None
    when: When | None = None
    place: str | None = None


@dataclass(frozen=True, slots=True)
class Report(_Value):
    """An answer to show: in words, and whole as a table. It is not `known` if the world does not say.

    A heading has its unit, a thing is given by its name, and None stands for no fact. `entities` are the IRIs of the
    things in the answer, or else of those that it is about. It `is_tabular` if the words do not do it justice.
    """

    text: str
    known: bool
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str | float | bool | None, ...], ...] = ()
    entities: tuple[str, ...] = ()
    is_tabular: bool = False

    def to_dict(self) -> dict[str, Any]:
        return _Value.to_dict(self) | {"rows": list(map(list, self.rows))}

    def to_csv(self, escape: Callable[[str], str] = str) -> str:
        """The headings and the rows. Each text goes through `escape`, and one that could be a formula gets a "'".

        >>> sed.Report("", True, ("name", "size"), (("=A1", 2),)).to_csv()
        "name,size\\n'=A1,2\\n"
        """

        def inert(cell: str | float | bool | None) -> str | float | None:
            if not isinstance(cell, str):
                return str(cell).lower() if isinstance(cell, bool) else cell
            return "'" + shown if (shown := escape(cell)).lstrip().startswith(_FORMULA_MARKS) else shown

        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in (self.columns, *self.rows))
        # Without the mark, Excel reads UTF-8 as the local code page.
        return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue()


@dataclass(frozen=True, slots=True)
class Receipt(_Value):
    """What a handler of effects has `done`, of those that it was given, and a `remark` on the rest.

    An effect may have another `value` or `change` than was asked for. The reply words them, and adds the remark.
    """

    done: tuple[Effect, ...]
    remark: str = ""


@dataclass(frozen=True, slots=True)
class Question(_Value):
    """What a person would be asked. `kind` is "word", "structure", "referent", or "reading" for a whole text's."""

    text: str
    options: tuple[str, ...]
    kind: str
    span: Span | None


@dataclass(frozen=True, slots=True)
class Guess(_Value):
    """What the first option of a question would give. Nothing is done with it."""

    effects: tuple[Effect, ...]
    found: bool | tuple[Any, ...] | None
    report: Report | None

    def to_dict(self) -> dict[str, Any]:
        return _Value.to_dict(self) | {"found": found_as_json(self.found)}


def found_as_json(found: bool | tuple[Any, ...] | None) -> bool | list[Any] | None:
    return [list(row) if isinstance(row, tuple) else row for row in found] if isinstance(found, tuple) else found


@dataclass(frozen=True, slots=True)
class Rival(_Value):
    """A reading that the ranker weighed. Its `probability` is that of all the forms that come to the same.

    It `is_compiled` if the parser gave it. `features` are those that most set it apart from the best of the others,
    and `weights` say what each counts for.
    """

    form: str
    paraphrase: str
    probability: float
    is_compiled: bool
    features: tuple[str, ...]
    weights: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Diagnostic(_Value):
    """An error fails the utterance. A warning says what was assumed."""

    code: str
    message: str
    span: Span | None
    hint: str
    severity: Literal["error", "warning"]


@dataclass(frozen=True, slots=True)
class Meaning(_Value):
    """Some words, the IRIs that they stand for in a world, and how many things or facts that covers."""

    words: str
    terms: tuple[str, ...]
    count: int
    note: str


@dataclass(frozen=True, slots=True)
class Usage(_Value):
    """Words that stand for a property in a question, and the kinds that it then leads from and to.

    `part` is "noun", "verb", "adjective" or "preposition". A literal's kind is "number", "date", "truth" or "text".
    The `note` is "loosely" for a reading that any exact one outranks, and "less" for an adjective such as "short".
    """

    words: str
    part: str
    property: str
    subjects: tuple[str, ...]
    objects: tuple[str, ...]
    note: str


@dataclass(frozen=True, slots=True)
class Settable(_Value):
    """An attribute that `count` things of a kind can have set: the `values` that it takes, and what records it."""

    kind: str
    attribute: str
    values: str
    properties: tuple[str, ...]
    count: int


@dataclass(frozen=True, slots=True)
class ColumnSummary(_Value):
    """A column as it was understood: its `header` as written, the `name` to ask for it by, and its first few values.

    `sort` is "name", "id", "kind", "category", "text", "code", "link", "truth", "number", "date", "time", "duration",
    "ordinal", "score" or "range". A score or a range is followed by its parts, under the same header.
    """

    header: str
    name: str
    sort: str
    unit: str
    examples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class TableSummary(_Value):
    """A table as it was understood: the `place` that it came from, the `kind` of its rows if any, and how many."""

    place: str
    kind: str
    rows: int
    columns: tuple[ColumnSummary, ...]


@dataclass(frozen=True, slots=True)
class Inspection(_Value):
    """What is understood of a world. The note on each of `unmapped` says how to map it."""

    facts: int
    things: int
    closed: bool
    nouns: tuple[Meaning, ...]
    names: tuple[Meaning, ...]
    adjectives: tuple[Meaning, ...]
    prepositions: tuple[Meaning, ...]
    verbs: tuple[Meaning, ...]
    unmapped: tuple[Meaning, ...]
    readings: tuple[Usage, ...] = ()
    settable: tuple[Settable, ...] = ()


@dataclass(frozen=True, slots=True)
class Token(_Value):
    """A word of another parser's tree. `tag` is a universal tag, `fine_tag` a Penn tag, and `head` an index from 0."""

    text: str
    tag: str
    fine_tag: str
    head: int | None
    relation: str
    space_after: bool = True


@dataclass(frozen=True, slots=True)
class Learned(_Value):
    """The attachments and sentences that a model was learnt from, its weights, and its verbs with expectations.

    `cases` are those that the ranker learnt from.
    """

    attachments: int
    sentences: int
    weights: int
    verbs: int
    cases: int = 0


@dataclass(frozen=True, slots=True)
class Finding(_Value):
    """A fault in a document, between the offsets `start` and `end`. Its severity is "error" or "note".

    None of `rewrites` has an error. Each of `tags`, put into the document at `end`, records one of `readings`.
    `probability` is the chance that a reader could really take it in two ways. It is 1 for what is no guess.
    """

    code: str
    severity: str
    message: str
    line: int
    column: int
    start: int
    end: int
    sentence: str
    readings: tuple[str, ...]
    rewrites: tuple[str, ...]
    tags: tuple[str, ...]
    probability: float = 1.0


@dataclass(frozen=True, slots=True)
class AmbiguityType(_Value):
    """Two multisets of rules that compete, with how often each is right and where. `ratio` is the frequency ratio."""

    preferred: tuple[str, ...]
    rejected: tuple[str, ...]
    weight: int
    reverse_weight: int
    ratio: float
    examples: tuple[str, ...]
    reverse_examples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Accuracy(_Value):
    """For sentences of some length, the shares that have a parse and a right one. The rest is of those covered."""

    words: str
    sentences: int
    parsed: float
    covered: float
    candidates: float
    rule_probability: float
    rule_preference: float
    costs: float
    combined: float
    parser: float
    parser_with_scores: float


@dataclass(frozen=True, slots=True)
class Tuning(_Value):
    """A grammar's ambiguity on a marked corpus, the heaviest types first, and each rule's preference score."""

    sentences: int
    covered: int
    ambiguity_complexity: float
    types: tuple[AmbiguityType, ...]
    scores: dict[str, float]
    accuracy: tuple[Accuracy, ...]


@dataclass(frozen=True, slots=True)
class Item(_Value):
    """A thing to draw. `relation` is "in" or "on", if it has a `holder`."""

    entity: str
    label: str
    noun: str
    adjectives: tuple[str, ...]
    holder: str | None
    relation: str


@dataclass(frozen=True, slots=True)
class Fact(_Value):
    """A stated fact: as IRIs, with no `object` for a literal; in words; and as Turtle. `name` is the subject's."""

    subject: str
    predicate: str
    object: str | None
    relation: str
    value: str
    turtle: str
    name: str = ""


@dataclass(frozen=True, slots=True)
class Solid(_Value):
    """A block, pyramid, box or floor, by its near left lower corner."""

    entity: str
    shape: str
    x: float
    y: float
    z: float
    width: float
    depth: float
    height: float
    colour: str
    held: bool


@dataclass(frozen=True, slots=True)
class View(_Value):
    """A world, or a part of it, to draw. A blocks scene has `solids`, and a board is a `grid`."""

    items: tuple[Item, ...]
    facts: tuple[Fact, ...]
    is_whole: bool
    solids: tuple[Solid, ...]
    grid: bool
