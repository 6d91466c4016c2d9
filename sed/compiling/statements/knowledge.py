"""What knowledge_base/telling.toml says of verbs, relations and other words."""

import tomllib
from functools import cache
from typing import Any

from sed.base.cache import cached
from sed.base.files import DATA, read_text
from sed.words.lexicon import Lexicon
from sed.world.paths import Path, after_any, chain, either, inverse, step
from sed.world.terms import SED
from sed.world.told import Said, slug
from sed.world.upper import upper_ontology

_EITHER = "either"


@cache
def knowledge() -> dict[str, Any]:
    source = DATA / "knowledge_base" / "telling.toml"
    found: dict[str, Any] = cached("telling", [source], lambda: tomllib.loads(read_text(source)))
    return found


def known(table: str, entry: str) -> Any:
    return knowledge()[table][entry]


def relation_entry(part: Said, words: str) -> dict[str, Any] | None:
    entry: dict[str, Any] | None = known("relations", part).get(words)
    return entry


@cache
def relation_path(part: Said, words: str) -> Path:
    """All the facts that imply a relation. The first step is the one by which it is stated."""
    entries: dict[str, dict[str, Any]] = known("relations", part)
    entry = entries.get(words, {})
    if same := known("relations", "same").get(f"{part} {words}"):
        other, _, its_words = same.removeprefix("^").partition(" ")
        path = relation_path(Said(other), its_words)
        return inverse(path) if same.startswith("^") else path
    if "converse" in entry:
        return inverse(relation_path(part, entry["converse"]))
    is_shared = part is Said.LINK and slug(words) in upper_ontology().relations and words in entries
    ways = [step(SED + slug(words) if is_shared else part.term(words))]
    for name, other in entries.items():
        if other.get("within") == words:
            ways.append(relation_path(part, name))
        elif entries.get(other.get("within", ""), {}).get("converse") == words:
            ways.append(inverse(relation_path(part, name)))
    ways += [chain(*(relation_path(part, name) for name in entry["chain"]))] if "chain" in entry else []
    path = either([*ways, *(inverse(way) for way in ways if entry.get("symmetric"))])
    return after_any(path, path) if entry.get("transitive") else path


@cache
def gender_of(word: str) -> str:
    """That of a first name, a title or a noun such as "aunt". Empty if it may be either."""
    lists = (*knowledge()["genders"].items(), *knowledge()["names"].items())
    listed = (gender for gender, words in lists if gender != _EITHER and word in words.split())
    return str(next(listed, known("words", "titles").get(word, "")))


@cache
def first_names() -> frozenset[str]:
    return frozenset(name for names in knowledge()["names"].values() for name in names.split())


def is_peoples_word(word: str, lexicon: Lexicon) -> bool:
    """Whether it is an adjective such as "French" or "Catholic", which as a noun is a people, or their language."""
    readings = lexicon.readings(word)
    lineages = (sense.lineage for reading in readings for sense in reading.nouns)
    return any(reading.category == "ADJ" for reading in readings) and any(
        lineage.intersection(known("kinds", "peoples")) for lineage in lineages
    )


def change_of(verb: str, lexicon: Lexicon, *, has_theme: bool) -> str:
    """What an event of a verb, with its particle, changes: "go", "get", "give" and so on, or nothing."""
    changes: dict[str, dict[str, list[str]]] = knowledge()["changes"]
    lemma, _, particle = verb.partition(" ")

    def fits(name: str) -> bool:
        if name == "go":
            return not has_theme or lemma in changes["go"]["objects"]
        return has_theme or name in ("leave", "nothing")

    senses = [sense for sense in lexicon.verb_senses(lemma) if sense.particle == particle]
    classes = [sense.name.rpartition(".")[2] for sense in senses if sense.is_written]
    # WordNet is asked only about a verb that has no entry, or that goes somewhere in a sense that the entry lacks.
    general = lexicon.wordnet.verb_classes(lemma)[1][:5] if not (classes and has_theme) else []
    for key, words in (("verbs", [verb]), ("classes", classes), ("under", general)):
        for word in words:
            if name := next((e for e, own in changes.items() if word in own.get(key, ()) and fits(e)), None):
                return "" if name == "nothing" else name
    return change_of(lemma, lexicon, has_theme=has_theme) if particle and not has_theme else ""
