"""The lexicon's notation, compiled to plain data. docs/lexicon.md describes it."""

import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pyparsing as pp

from sed.base.notation import statements
from sed.errors import SedError
from sed.meaning.frames import Flag, adverb_flag
from sed.meaning.senses import Expectation
from sed.words.tokens import fold

_HINT = "A line is like `word N gizmo, widget`, `verb shove : carrying` or `class NAME = role! FLAG <kind>`."
_MARKS = {
    "!": Expectation.COMPULSORY,
    "+": Expectation.PREFERRED,
    "^": Expectation.PREFERRED,
    "": Expectation.POSSIBLE,
    "?": Expectation.UNLIKELY,
}
_MAX_SPELLINGS = 1000


def _statement() -> pp.ParserElement:
    def listed(item: pp.ParserElement, separator: str) -> pp.ParserElement:
        return pp.Group(item + pp.ZeroOrMore(pp.Suppress(separator) - item))

    name = pp.Regex(r"[a-z][a-z0-9_]*").set_name("a name")
    word = pp.Regex(r"[·\w'&%°$£€/.-]+").set_name("a word")
    choice = pp.Regex(r"\([\w'° |-]+\)|\[[\w'° |-]+\]")
    form = pp.Group(pp.OneOrMore(word | choice)).set_name("a word")
    trait = pp.Group(name + pp.Opt(pp.Suppress("=") - pp.Regex(r"[^\s}]+").set_name("a value"), default=""))
    traits = pp.Opt(pp.Suppress("{") - pp.Group(pp.ZeroOrMore(trait))("traits") + pp.Suppress("}"))
    flag = pp.Regex(r"@?[A-Za-z_]+").set_name("a preposition or position")
    restriction = pp.Suppress("<") - listed(name, "|")("kinds") + pp.Suppress(">")
    case = pp.Group(
        name("role") - pp.Opt(pp.Regex(r"[!+^?]"))("mark") + listed(flag, "|")("flags") + pp.Opt(restriction)
    )
    without = pp.Group(pp.Suppress("-") - name("without"))
    cases = pp.Opt(pp.Suppress("=") - listed((without | case).set_name("a case"), ",")("cases"))
    parent = pp.Suppress(":") - name("parent")
    category = pp.Regex(r"[A-Z_]+\b").set_name("a category in capitals")
    setting = pp.Group(word + pp.Opt(word, default="")).set_name("an attribute and its value")
    target = pp.Regex(r"[-^]?(<[^\s<>]+>|[\w.:-]+)").set_name("a property, or none")
    lines = {
        "word": listed(category, "|")("categories") + listed(form, ",")("forms") + traits,
        "cue": listed(category, "|")("categories") + listed(form, ",")("forms") + traits,
        "effect": listed(form, ",")("forms") + pp.Suppress("=") + listed(setting, ",")("settings") + traits,
        "reading": category("part") + listed(form, ",")("forms") + pp.Suppress("=") + target("target"),
        "irregular": word("lemma") + listed(word, "|")("past") + listed(word, "|")("participle"),
        "class": name("name") + pp.Opt(parent) + traits + cases,
        "verb": listed(form, ",")("forms") + parent + traits + cases,
    }
    options = [pp.Keyword(keyword)("keyword") - rest for keyword, rest in lines.items()]
    return pp.MatchFirst(options).set_name("word, cue, effect, reading, irregular, class or verb")


def _spellings(form: Iterable[str], place: str) -> Iterator[str]:
    """Expand "(on|at) [the] left of" into every phrase that it stands for."""
    slots = [
        [*part[1:-1].split("|"), *([""] if part[0] == "[" else [])] if part[0] in "([" else [part] for part in form
    ]
    for count, parts in enumerate(itertools.product(*slots)):
        if count == _MAX_SPELLINGS:
            message = f"this entry stands for more than {_MAX_SPELLINGS} phrases"
            raise SedError("bad-notation", message, place=place, hint="Split it into several entries.")
        spelling = re.sub(r"(?<=\w)(n't|'(?:s|re|m|ve|d|ll)\b)", r" \1", fold(" ".join(parts)))
        if spelling.strip():
            yield " ".join(spelling.split())


def _traits(place: str, line: Any) -> dict[str, str]:
    traits = dict(line.traits.as_list()) if line.traits else {}
    for numeric in ("cost", "value", "number", "ordinal", "plain_verb"):
        if numeric in traits and not re.fullmatch(r"[0-9]{1,18}", traits[numeric]):
            raise SedError("bad-notation", f"{numeric} must be a whole number", place=place, hint=_HINT)
    if "step" in traits and not re.fullmatch(r"-?[0-9]{1,3},-?[0-9]{1,3}", traits["step"]):
        raise SedError("bad-notation", "step must be two whole numbers, such as -1,0", place=place, hint=_HINT)
    return traits


class _Compiler:
    def __init__(self, categories: frozenset[str], kinds: frozenset[str]) -> None:
        self._categories = categories
        self._kinds = kinds
        self.words: dict[str, list[Any]] = {}
        self.irregular: dict[str, list[Any]] = {}
        self.classes: dict[str, Any] = {}
        self.verbs: dict[str, list[Any]] = {}
        self.groups: dict[str, list[str]] = {}
        self.cues: dict[str, list[Any]] = {}
        self.effects: dict[str, list[Any]] = {}
        self.properties: list[list[str]] = []

    def add(self, place: str, line: Any) -> None:
        if line.keyword == "word":
            self._add_words(place, line)
        elif line.keyword == "cue":
            for spelling in (spelling for form in line.forms for spelling in _spellings(form, place)):
                self.cues.setdefault(spelling, []).extend(
                    [category, _traits(place, line)] for category in line.categories
                )
        elif line.keyword == "effect":
            self._add_effects(place, line)
        elif line.keyword == "reading":
            self._add_readings(place, line)
        elif line.keyword == "irregular":
            for inflection in ("past", "participle"):
                for form in line[inflection]:
                    self.irregular.setdefault(form, []).append([line.lemma, inflection])
        elif line.keyword == "class":
            self.classes[line.name] = self._refined(place, line)
        else:
            self._add_verbs(place, line)

    def _add_words(self, place: str, line: Any) -> None:
        traits = _traits(place, line)
        self._check(place, "category", line.categories, self._categories)
        self._check(place, "kind", [kind for kind in traits.get("kind", "").split("|") if kind], self._kinds)
        self._check(place, "owner", [traits["owner"]] if "owner" in traits else [], ("speaker", "hearer"))
        for category, needed in (("DET", "quantifier"), ("NUM", "value"), ("BOUND", "bound")):
            if category in list(line.categories) and needed not in traits and "refers" not in traits:
                raise SedError("bad-notation", f"a {category} needs the trait {needed}", place=place, hint=_HINT)
        spellings = [spelling for form in line.forms for spelling in _spellings(form, place)]
        if "means" in traits and "ADJ" in list(line.categories):
            # A world may have used any of them.
            traits["synonyms"] = "|".join(spellings)
        for spelling in spellings:
            lemma = traits.get("means", spelling.replace(" ", "_") if "P" in list(line.categories) else spelling)
            for category in line.categories:
                self.words.setdefault(spelling, []).append([category, lemma, traits])
            for group in traits["group"].split("|") if "group" in traits else ():
                self.groups.setdefault("@" + group, []).append(
                    adverb_flag(lemma) if "ADV" in list(line.categories) else lemma
                )

    def _add_verbs(self, place: str, line: Any) -> None:
        entry = self._refined(place, line)
        name = line.parent
        if line.traits or line.cases:
            name = f"{line.parent}/{len(self.classes)}"
            self.classes[name] = entry
        for spelling in (spelling for form in line.forms for spelling in _spellings(form, place)):
            lemma, _, particle = spelling.partition(" ")
            self.verbs.setdefault(lemma, []).append([particle, name])

    def _add_effects(self, place: str, line: Any) -> None:
        """A later line comes first, so that a user's own wins."""
        for spelling in (spelling for form in line.forms for spelling in _spellings(form, place)):
            self.effects.setdefault(spelling, []).insert(0, [line.settings.as_list(), _traits(place, line)])

    def _add_readings(self, place: str, line: Any) -> None:
        """The line is enough to give a new word its part of speech."""
        self._check(place, "part of speech", [line.part], ("N", "V", "ADJ", "P"))
        mark = line.target[0] if line.target[0] in "-^" else ""
        if mark and (mark == "-") != (line.part == "ADJ"):
            hint = "`-` turns an adjective round, and `^` a noun, verb or preposition."
            raise SedError("bad-notation", f'"{mark}" does not go with {line.part}', place=place, hint=hint)
        target = "" if line.target == "none" else line.target.removeprefix(mark).strip("<>")
        for spelling in (spelling for form in line.forms for spelling in _spellings(form, place)):
            self.properties.append([line.part, spelling, target, mark, place])
            if target and line.part == "V":
                self.verbs.setdefault(spelling.partition(" ")[0], [["", "any_object"], ["", "any_none"]])
            elif target and all(word[0] != line.part for word in self.words.get(spelling, ())):
                lemma = spelling.replace(" ", "_") if line.part == "P" else spelling
                self.words.setdefault(spelling, []).append([line.part, lemma, {"also_open": ""}])

    def _refined(self, place: str, line: Any) -> Any:
        """A class's traits and cases: its own, then those of its parent that it does not restate or remove."""
        self._check(place, "verb class", [line.parent] if line.parent else [], self.classes)
        parent = self.classes.get(line.parent, {"traits": {}, "cases": []})
        replaced = {case.role or case.without for case in line.cases}
        own = [self._case(place, case) for case in line.cases if case.role]
        return {
            "traits": parent["traits"] | _traits(place, line),
            "cases": own + [case for case in parent["cases"] if case[0] not in replaced],
        }

    def _case(self, place: str, case: Any) -> list[Any]:
        self._check(place, "kind", case.kinds, self._kinds)
        self._check(place, "position", [flag for flag in case.flags if flag[0].isupper()], [*Flag, "EXPLETIVE"])
        self._check(place, "group", [flag for flag in case.flags if flag[0] == "@"], self.groups)
        return [case.role, _MARKS[case.mark], list(case.flags), list(case.kinds), case.mark == "^"]

    @staticmethod
    def _check(place: str, what: str, names: Iterable[str], known: Iterable[str]) -> None:
        for name in names:
            if name not in known:
                choices = ", ".join(sorted(each for each in known if "/" not in each))
                raise SedError("bad-notation", f'"{name}" is no {what}', place=place, hint=f"Use one of: {choices}.")


def compile_lexicon(paths: Iterable[Path], categories: frozenset[str], kinds: frozenset[str]) -> dict[str, Any]:
    compiler = _Compiler(categories, kinds)
    statement = _statement()
    for path in paths:
        for place, line in statements(path, statement, _HINT):
            compiler.add(place, line)
    return {
        name: getattr(compiler, name)
        for name in ("words", "irregular", "classes", "verbs", "groups", "cues", "effects", "properties")
    }
