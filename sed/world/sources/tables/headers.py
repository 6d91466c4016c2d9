"""What a column's header says of it, by the words of lexicon/tables/headers.toml."""

import re
from typing import NamedTuple

from sed.base.sheets import plain, table_words
from sed.world.sources.tables.units import TableUnit, units_spelt
from sed.world.upper import upper_ontology

# "Weight (kg)", "Weight [in kg]" and "Weight, kg"; then "weight_kg", "Price €" and "Area sq ft".
_MARKED_UNIT = re.compile(r"(.+?) ?[(\[] ?([^()\[\]]+?) ?[)\]]|(.+?) ?[,/] ?(.+)")
_BETWEEN_WORDS = re.compile(r"[ _-]+|(?<=[a-z])(?=[A-Z%$€£°])")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LONGEST = 120


def listed(name: str) -> list[str]:
    words: list[str] = table_words("headers")[name]
    return words


def wording(name: str, filler: object = "") -> str:
    return str(table_words("headers")["wordings"][name]).format(filler)


def singular(noun: str) -> str:
    for ending, instead in table_words("headers")["plurals"]:
        if noun.endswith(ending):
            return noun.removesuffix(ending) + str(instead)
    return noun


class ColumnHeader(NamedTuple):
    text: str
    words: str

    @classmethod
    def of(cls, text: str) -> "ColumnHeader":
        # This is what pandas calls a column that had no header.
        text = "" if re.fullmatch(r"Unnamed: \d+", text) else " ".join(text.split())
        return cls(text, plain(text))

    def is_one_of(self, name: str) -> bool:
        return self.words in listed(name)

    def ends_in(self, name: str) -> bool:
        return self.words.rpartition(" ")[2] in listed(name)

    def mentions(self, name: str) -> bool:
        return any(word in listed(name) for word in self.words.split())

    @property
    def stem(self) -> "ColumnHeader":
        """Without its last word: "room" for "room id"."""
        return ColumnHeader.of(self.words.rpartition(" ")[0])

    @property
    def is_relation(self) -> bool:
        return self.words in upper_ontology().property_names or self.is_one_of("places")

    @property
    def is_plural(self) -> bool:
        first = self.words.partition(" ")[0]
        endings, others = (tuple(listed(name)) for name in ("plural_endings", "singular_endings"))
        return self.words.endswith(endings) and not self.words.endswith(others) and first not in listed("flags")

    @property
    def is_flag(self) -> bool:
        first, _, rest = self.words.partition(" ")
        if self.text.endswith("?") or self.is_one_of("flag_phrases"):
            return True
        # A header with a plural noun names a count. "Cups sold" and "goals saved" count something.
        counts = self.is_amount or (bool(rest) and any(ColumnHeader.of(part).is_plural for part in self.words.split()))
        has_ending = self.words.endswith(tuple(listed("flag_endings"))) or self.ends_in("flags")
        return (first in listed("flags") and not (rest and self.is_amount)) or (has_ending and not counts)

    @property
    def is_code(self) -> bool:
        """Whether a header names a code, whose digits are text.

        "Phone", "zip code" and "serial number" are. "Phone calls" and "lines of code" are not.
        """
        words = [word for word in self.words.split() if word not in listed("ids") or word in listed("codes")]
        return bool(words) and words[-1] in listed("codes") and not ColumnHeader.of(words[0]).is_plural

    @property
    def is_bare(self) -> bool:
        """Whether it does not say what is measured."""
        is_symbol = 1 < len(self.text) <= 3 and not self.is_one_of("calendar")
        return self.is_one_of("bare") or (is_symbol and bool(units_spelt(self.text, expected=False)))

    def chief_words(self) -> list[str]:
        """Shorter ways to say it: "life expectancy" for "Life expectancy at birth, total (2020)"."""
        if sign := table_words("headers")["signs"].get(self.text):
            return [sign]
        unbracketed = _BRACKETS.sub(" ", self.text)
        first = plain(re.split(r"[,:;] | [-–/] ", unbracketed)[0])
        chief = re.split(rf" (?:{'|'.join(listed('tails'))}) ", first)[0]
        found = [plain(unbracketed), first, chief, re.sub(rf"^(?:{'|'.join(listed('heads'))}) ", "", chief)]
        return [
            fromkey for fromkey in dict.fromkeys(found) if fromkey != self.words and re.search(r"[^\W\d]{2}", fromkey)
        ]

    @property
    def is_amount(self) -> bool:
        scales = upper_ontology().scales.values()
        return self.mentions("amounts") or any(word in names for word in self.words.split() for names in scales)

    @property
    def is_naming(self) -> bool:
        return any(map(self.is_one_of, ("keys", "labels", "names"))) or self.ends_in("name_endings")

    @property
    def is_known(self) -> bool:
        if len(self.words.split()) > 4:
            return False
        sorts = ("qualities", "prose", "units", "other_types")
        return self.is_naming or self.is_relation or self.is_amount or any(map(self.ends_in, sorts))

    def split_unit(self) -> tuple["ColumnHeader", list[TableUnit]]:
        """The header without its unit, and what that unit may be."""
        if len(self.text) > _LONGEST:
            return self, []
        splits = []
        if marked := _MARKED_UNIT.fullmatch(self.text):
            splits.append((marked[1] or marked[3], marked[2] or marked[4], True))
        splits += [
            (self.text[: gap.start()], self.text[gap.end() :], False) for gap in _BETWEEN_WORDS.finditer(self.text)
        ]
        linking = "|".join(listed("before_units"))
        for name, spelling, is_marked in splits:
            rest = ColumnHeader.of(name)
            spelling, links = re.subn(rf"(?i)^(?:{linking})[ _]", "", spelling)
            spelling = spelling.replace("_", " ")
            expected = is_marked or bool(links) or rest.is_amount
            # "Price min" has no unit, and "year" in "model year" is none.
            is_word = spelling.lower() in table_words("units")["doubtful"] and len(spelling) > 2
            is_possible = expected or len(spelling) > 1 or not spelling.isalpha()
            units = units_spelt(spelling, expected=expected) if is_possible else []
            # After a plural, a short unit may be a multiple. "Viewers (m)" are in millions.
            is_multiple = rest.is_plural and spelling.lower() in table_words("cells")["short_multiples"]
            if (
                units
                and rest.words
                and not (is_multiple or rest.ends_in("rates"))
                and (is_marked or links or not is_word)
            ):
                return rest, units
        return self, self._unit_within()

    def _unit_within(self) -> list[TableUnit]:
        """A unit among other words, as in "Area (km², 2011)" or "Rainfall (mm) at noon". The header stays whole."""
        for remark in _BRACKETS.findall(self.text):
            for part in re.split("[,;] ", remark[1:-1]):
                if len(part) > 1 and (units := units_spelt(part.strip(), expected=False)):
                    return units
        return []


def is_same_noun(singular: str, other: str) -> bool:
    """Whether the other is it or looks like its plural: "boxes", "cities", "shelves"."""
    is_plural = other.endswith(tuple(listed("plural_endings"))) and 0 < len(other) - len(singular) <= 2
    return bool(singular) and (singular == other or (is_plural and other.startswith(singular[:-1])))


def is_known_header(cell: str) -> bool:
    return len(cell) <= _LONGEST and ColumnHeader.of(cell).is_known
