"""Compile Debian's wordnet-base into the one sorted text file that sed.words.wordnet searches.

    python tools/compile_wordnet.py /usr/share/wordnet lexicon/wordnet/wordnet.txt

Each line is a key and tab-separated fields. Glosses are left out.

    word     n COUNT SYNSET...   p COUNT SYNSET...   v COUNT FRAME...   a COUNT   r COUNT
    !form    n LEMMA   v LEMMA   a LEMMA                                (irregular inflections)
    #SYNSET  NAME   HYPERNYM...   FIELD
    =verb    FIELD...   MORE GENERAL VERB... FRAME...                    (of its commonest senses)
    +noun    VERB                                                       (the verb that it is formed from)
    ~word    n WORD...   v WORD...   a WORD...                          (its relatives, as each part of speech)

COUNT is how often the word was tagged so in SemCor, and "p" holds the proper-noun senses. A FIELD is the number of
a lexicographer's file, such as the one for foods or for verbs of motion.
"""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

FORMAT_LINE = " format\t2"
PARTS = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
SENSE_KEY_PARTS = {"1": "n", "2": "v", "3": "a", "4": "r", "5": "a"}
# WordNet's numbered sentence frames, by the complement that each shows.
FRAMES = {
    "none": (1, 2, 3, 4, 12, 13, 22, 23, 27),
    "object": (8, 9, 10, 11, 15, 16, 17, 18, 19, 20, 21, 30, 31),
    "double": (14,),
    "adjective": (6, 7),
    "object_adjective": (5,),
    "clause": (26, 29, 34),
    "infinitive": (28,),
    "object_infinitive": (24,),
    "gerund": (33,),
}

# How many of a word's senses its relatives are taken from.
RELATED_SENSES = {"n": 2, "v": 4, "a": 2}
WITH_PREPOSITION = (4, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 27, 30, 31)


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):
            yield line.partition("|")[0].split()


def synsets(path: Path) -> Iterator[tuple[str, list[str], list[str], list[str]]]:
    """Yield each synset's offset, words, hypernyms and trailing fields."""
    for fields in records(path):
        pointers_at = 4 + 2 * int(fields[3], 16)
        rest_at = pointers_at + 1 + 4 * int(fields[pointers_at])
        hypernyms = [fields[at + 1] for at in range(pointers_at + 1, rest_at, 4) if fields[at] in ("@", "@i")]
        yield fields[0], fields[4:pointers_at:2], hypernyms, fields[rest_at:]


def senses(path: Path) -> dict[str, list[str]]:
    return {fields[0]: fields[-int(fields[2]) :] for fields in records(path)}


def tag_counts(source: Path) -> Counter[tuple[str, str]]:
    counts: Counter[tuple[str, str]] = Counter()
    for key, _, count in records(source / "cntlist.rev"):
        word, _, rest = key.partition("%")
        counts[word, SENSE_KEY_PARTS[rest[0]]] += int(count)
    return counts


def verb_classes(source: Path) -> dict[str, list[str]]:
    verbs = {
        offset: (words[0].lower(), above, rest[2::3]) for offset, words, above, rest in synsets(source / "data.verb")
    }
    fields = {record[0]: record[1] for record in records(source / "data.verb")}
    found = {}
    for word, offsets in senses(source / "index.verb").items():
        general = []
        for offset in offsets[:2]:
            lineage = [offset]
            for each in lineage:
                lineage += [above for above in verbs[each][1] if above not in lineage]
            general += [verbs[each][0] for each in lineage]
        general += [f"FRAME{int(n)}" for offset in offsets[:3] for n in verbs[offset][2] if int(n) in WITH_PREPOSITION]
        if "_" not in word:
            found["=" + word] = [" ".join(dict.fromkeys(each)) for each in ([fields[o] for o in offsets[:2]], general)]
    return found


def nominalisations(source: Path) -> dict[str, list[str]]:
    """ "Investment" takes the prepositions that "invest" does."""
    verbs = {offset: words for offset, words, _, _ in synsets(source / "data.verb")}
    found: dict[str, list[str]] = {}
    for record in records(source / "data.noun"):
        for at, symbol in enumerate(record[:-3]):
            if symbol == "+" and record[at + 2] == "v":
                noun, verb = (
                    record[2 + 2 * int(record[at + 3][:2], 16)],
                    verbs[record[at + 1]][int(record[at + 3][2:], 16) - 1],
                )
                if noun != verb and (noun + verb).isalpha() and (noun + verb).islower():
                    found.setdefault("+" + noun, [verb])
    return found


def relatives(source: Path) -> dict[str, list[str]]:
    """For each word, in its commonest senses: synonyms, words formed from it or it from, and a verb's hypernyms."""
    files = {"n": "noun", "v": "verb", "a": "adj", "s": "adj"}
    data = {name: {record[0]: record for record in records(source / f"data.{name}")} for name in set(files.values())}

    def words_in(record: list[str]) -> list[str]:
        return [word.lower().partition("(")[0] for word in record[4 : 4 + 2 * int(record[3], 16) : 2]]

    found: dict[str, list[str]] = defaultdict(list)
    for part in "nva":
        for word, offsets in senses(source / f"index.{files[part]}").items():
            related = []
            for record in (data[files[part]][offset] for offset in offsets[: RELATED_SENSES[part]]):
                words = words_in(record)
                # A noun's synonyms are found by its synsets.
                related += words if part == "v" else []
                start = 5 + 2 * len(words)
                for at in range(start, start + 4 * int(record[start - 1]), 4):
                    symbol, offset, other, ends = record[at : at + 4]
                    theirs = words_in(data[files[other]][offset]) if other in files else []
                    if symbol in ("+", "\\") and theirs and words[int(ends[:2], 16) - 1] == word:
                        related.append(theirs[int(ends[2:], 16) - 1])
                    elif (symbol, part) in (("=", "a"), ("@", "v")) and (part == "a" or record[0] == offsets[0]):
                        related += theirs
            kept = [each for each in dict.fromkeys(related) if each != word and each.isalpha()]
            if kept and word.isalpha():
                found["~" + word].append(" ".join([part, *kept]))
    return found


def compile_lines(source: Path) -> list[str]:
    counts = tag_counts(source)
    entries: dict[str, list[str]] = defaultdict(list)
    nouns = {offset: (words, hypernyms) for offset, words, hypernyms, _ in synsets(source / "data.noun")}
    short = {offset: f"{number:x}" for number, offset in enumerate(nouns)}
    noun_senses = senses(source / "index.noun")
    fields = {record[0]: record[1] for record in records(source / "data.noun")}
    for offset, (words, hypernyms) in nouns.items():
        first = words[0].lower()
        name = f"{first}.n.{noun_senses[first].index(offset) + 1:02}"
        entries["#" + short[offset]] = [name, " ".join(short[above] for above in hypernyms), fields[offset]]
    for word, offsets in noun_senses.items():
        # Abbreviations such as TV and PC are capitalised, yet common nouns.
        common = [o for o in offsets if word in nouns[o][0] or word.upper() in nouns[o][0] or "-" in word]
        for part, chosen in (("n", common), ("p", [o for o in offsets if o not in common])):
            if chosen:
                entries[word].append(" ".join([part, str(counts[word, "n"]), *(short[o] for o in chosen)]))
    frames = {offset: {int(n) for n in rest[2::3]} for offset, _, _, rest in synsets(source / "data.verb")}
    for word, offsets in senses(source / "index.verb").items():
        shown = set().union(*(frames[offset] for offset in offsets))
        if "_" not in word:
            taken = [name for name, numbers in FRAMES.items() if shown.intersection(numbers)]
            entries[word].append(" ".join(["v", str(counts[word, "v"]), *taken]))
    for part in "ar":
        for word in senses(source / f"index.{PARTS[part]}"):
            if "_" not in word:
                entries[word].append(f"{part} {counts[word, part]}")
    for part in "nva":
        for form, *lemmas in records(source / f"{PARTS[part]}.exc"):
            entries["!" + form].extend(f"{part} {lemma}" for lemma in lemmas if lemma != form)
    entries |= verb_classes(source) | nominalisations(source) | relatives(source)
    lines = ["\t".join([key, *values]) for key, values in entries.items() if values]
    return sorted([FORMAT_LINE, *lines], key=str.encode)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    arguments = parser.parse_args()
    draft = arguments.target.with_suffix(".draft")
    draft.write_bytes("".join(line + "\n" for line in compile_lines(arguments.source)).encode())
    draft.replace(arguments.target)


if __name__ == "__main__":
    main()
