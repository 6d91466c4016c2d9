"""What to call a world's classes, properties, things and values."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sed.base.phrasebook import phrasebook
from sed.reference.describing import Describer
from sed.reference.heads import HeadResolver
from sed.reference.properties import PropertyWords, property_words
from sed.words.lexicon import Lexicon
from sed.words.morphology import plural_of, without_s
from sed.world.names import labels_of, words_of
from sed.world.paths import Path, inverse, predicates_in, step
from sed.world.signatures import Kinds, value_of
from sed.world.terms import HEARER, SPEAKER, Literal, Term, is_own_property
from sed.world.told import SOMEONE, is_told
from sed.world.world import World

_MAX_LISTED = 6


def template(section: str, name: str) -> Any:
    return phrasebook("paraphrase")[section][name]


def word(name: str) -> Any:
    return template("words", name)


def agreeing(name: str, plural: bool) -> str:
    return str(template("agreeing", name)[plural])


def series(items: Sequence[str], conjunction: str = "and") -> str:
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} {word(conjunction)} {items[-1]}"


def with_article(noun: str) -> str:
    return f"{word('a')[noun[:1] in 'aeio' or (noun[:1] == 'u' and noun[2:3] not in 'aeiou')]} {noun}"


def figure_text(value: float) -> str:
    return str(int(value)) if value == int(value) else f"{value:.12g}"


def path_words(path: Path, world: World) -> str:
    """The names of a path's properties, to say what a word was taken for: "state population", "author or editor"."""
    if path.shape == "step":
        return " ".join(words_of(world.label(path.predicate)))
    names = list(dict.fromkeys(path_words(part, world) for part in path.parts))
    return series(names, "or") if path.shape == "either" else word("then").join(names)


class PropertyWording(NamedTuple):
    """How a property is said. As a noun it is "manager"; as a verb, "runs through" or "is written by"."""

    # The noun; or the verb's predicate in the singular.
    words: str
    # The verb's predicate in the plural. A noun has none.
    plural: str = ""
    # The path goes from the value to its owner, or from the object to the subject.
    is_turned: bool = False


class WorldWords:
    def __init__(self, world: World, lexicon: Lexicon) -> None:
        self.world = world
        self.lexicon = lexicon

    @cached_property
    def properties(self) -> PropertyWords:
        return property_words(self.world, self.lexicon)

    @cached_property
    def _describer(self) -> Describer:
        return Describer(HeadResolver(self.world, self.lexicon))

    def inflected(self, noun: str, plural: bool) -> str:
        """A table's class may be named in either number. A name such as "date of birth" is left as it is."""
        *before, last = noun.split() or [""]
        nouns = [reading for reading in self.lexicon.readings(last) if reading.category == "N"]
        if not last.isalpha() or any(map(self.lexicon.is_closed_class, noun.split()[1:])):
            return noun
        singular = next((reading.lemma for reading in nouns if "plural" in reading.traits), None)
        if singular or (not nouns and last.endswith("s")):
            return noun if plural or not singular or not last.endswith("s") else " ".join([*before, singular])
        return " ".join([*before, plural_of(last)]) if plural else noun

    def agreed(self, subject: str, predicate: str) -> str:
        """A subject with a predicate that was worded for the third person: "me" and "is here" give "I am here"."""
        person = phrasebook("paraphrase")["persons"].get(subject)
        if person is None:
            return f"{subject} {predicate}"
        verb, space, rest = predicate.partition(" ")
        stems = (stem for stem in without_s(verb) if self.lexicon.verb_senses(stem))
        return f"{person['subject']} {person.get(verb) or next(stems, verb)}{space}{rest}"

    def kind(self, classes: Iterable[str], plural: bool) -> str:
        classes = [kind for kind in classes if kind != SOMEONE]
        names = sorted({self.inflected(" ".join(words_of(self.world.label(kind))), plural) for kind in classes})
        return series(names, "or") if 0 < len(names) <= 3 else agreeing("thing", plural)

    def classes_among(self, kinds: Kinds) -> list[str]:
        """The highest of the classes in some kinds."""
        schema = self.world.schema
        classes = kinds & schema.classes
        return sorted(kind for kind in classes if classes.isdisjoint(schema.parents(kind)))

    def term(self, term: Term, *, with_kind: bool = False) -> str:
        """A text is quoted. So is a name, after its noun if it is wanted `with_kind`."""
        if isinstance(term, Literal):
            value = value_of(term)
            return figure_text(value) if isinstance(value, float) else f'"{term.text}"'
        if term in (SPEAKER, HEARER):
            return str(word("speaker" if term == SPEAKER else "hearer"))
        world, labels = self.world, labels_of(self.world.facts, term)
        if is_told(term) and world.is_individual(term) and term not in world.schema.classes:
            return self._describer.told_name(term)
        if not world.is_individual(term):
            return " ".join(words_of(world.label(term)))
        if not labels or self._describer.has_namesake(term):
            return self._describer.among_all(term)
        if with_kind and (types := world.schema.types(term)):
            return f'{word("the")} {self.kind(types[:1], False)} "{labels[0]}"'
        last = labels[0].split()[-1]
        is_common = labels[0].islower() and self.lexicon.head_senses(last) and not self.lexicon.is_name(last)
        return f"{word('the')} {labels[0]}" if is_common else labels[0]

    def amount(self, number: float, unit: str) -> str:
        units = phrasebook()["units"]
        if unit in units["before"]:
            return unit + figure_text(number)
        return figure_text(number) + (unit if unit in units["joined"] else f" {unit}".rstrip())

    def terms(self, terms: Iterable[Term], conjunction: str, *, with_kind: bool = False) -> str:
        ordered = sorted(terms, key=str)
        said = list(dict.fromkeys(self.term(term, with_kind=with_kind) for term in ordered[:_MAX_LISTED]))
        rest = [word("more").format(len(ordered) - _MAX_LISTED)] * (len(ordered) > _MAX_LISTED)
        return series(said + rest, conjunction) or str(word("nothing"))

    def property(self, path: Path) -> PropertyWording:
        """By the first name of the path, or of the property that it mainly is."""
        for way, is_turned in ((path, False), (inverse(path), True)):
            if name := self.properties.names_by_path.get(way):
                return self._worded(
                    [*name.words, *name.preposition.split()], links_peers=name.starts == name.ends
                )._replace(is_turned=is_turned)
        if path.shape != "step" and path.parts:
            return self.property(path.parts[-1 if path.shape == "chain" else 0])
        if not path.predicate:
            return PropertyWording(word("value"))
        return self._worded(words_of(self.world.label(path.predicate)))._replace(is_turned=path.backwards)

    def _worded(self, words: Sequence[str], *, links_peers: bool = False) -> PropertyWording:
        """A word such as "borders" is a verb if it `links_peers`, and "points" is a noun."""
        lexicon, text = self.lexicon, " ".join(words)
        readings = lexicon.readings(words[0]) if words else ()
        has_preposition = bool(words) and any(reading.category == "P" for reading in lexicon.readings(words[-1]))
        has_preposition = has_preposition and lexicon.is_closed_class(words[-1])
        verb = next((reading for reading in readings if reading.traits.get("inflection") == "third"), None)
        if verb and (
            has_preposition
            or links_peers
            or all(reading.category != "N" or reading.cost > verb.cost for reading in readings)
        ):
            return PropertyWording(text, " ".join([verb.lemma, *words[1:]]))
        if has_preposition:
            return PropertyWording(f"{agreeing('be', False)} {text}", f"{agreeing('be', True)} {text}")
        return PropertyWording(text)

    def is_only_link(self, path: Path) -> bool:
        """Whether no other property joins the two kinds, so that to "have" the other thing can mean nothing else."""
        signatures = self.properties.signatures
        starts = signatures.starts(path)
        ends, own = signatures.ends(path, starts), {link.predicate for link in predicates_in(path)}
        others = (step(prop) for prop in signatures.predicates if prop not in own and not is_own_property(prop))
        links = (way for link in others for way in (link, inverse(link)))
        return starts.isdisjoint(ends) and not any(ends & signatures.ends(link, starts) for link in links)
