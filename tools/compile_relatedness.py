"""Make lexicon/wordnet/relatedness.bin from WordNet 3.0's database files, as Debian's wordnet-base has them.

    python tools/compile_relatedness.py /usr/share/wordnet lexicon/wordnet/relatedness.bin

It needs scipy, which the package does not.

Two words are related if they keep the same company in WordNet: in synsets, links and definitions. The table of who
keeps company with whom is reduced by a singular value decomposition, and each word's vector is kept as the signs of
random projections (Charikar's SimHash). The share of bits in which two words differ is then the angle between them.
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sed.assembling.relatedness import BITS, HEADING, WORD_BYTES
from sed.words.morphology import verb_forms, without_s
from sed.world.names import words_of

PARTS = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
DIMENSIONS = 256
# How much a linked synset says of a word: a hypernym, a derivation, an attribute, a similar or pertaining adjective.
LINKS = {"@": 0.6, "+": 0.7, "=": 0.8, "&": 0.4, "\\": 0.8, "~": 0.1}
MEMBER = 2.0


class Synset(NamedTuple):
    members: list[str]
    links: list[tuple[str, str]]
    definition: list[str]


def lines_of(path: Path) -> Iterator[str]:
    return (line for line in path.read_text(encoding="latin-1").splitlines() if not line.startswith(" "))


def read_synsets(folder: Path) -> dict[str, Synset]:
    synsets = {}
    for part, name in PARTS.items():
        for line in lines_of(folder / f"data.{name}"):
            head, _, gloss = line.partition("|")
            fields = head.split()
            end = 4 + 2 * int(fields[3], 16)
            pointers = range(end + 1, end + 1 + 4 * int(fields[end]), 4)
            synsets[part + fields[0]] = Synset(
                [word.partition("(")[0].lower() for word in fields[4:end:2]],
                [(fields[at], fields[at + 2].replace("s", "a") + fields[at + 1]) for at in pointers],
                words_of(gloss.partition('"')[0]),
            )
    return synsets


def read_senses(folder: Path) -> dict[str, dict[str, float]]:
    """Each word's synsets, weighted so that the commonest count for most, and a noun's for more than a verb's."""
    senses: dict[str, dict[str, float]] = defaultdict(dict)
    for part, name in PARTS.items():
        for lemma, _, count, *rest in map(str.split, lines_of(folder / f"index.{name}")):
            if lemma.isalpha() and len(lemma) <= WORD_BYTES:
                for rank, offset in enumerate(rest[-int(count) :], 1):
                    senses[lemma][part + offset] = (1 if part == "n" else 0.6) / rank**0.7
    return senses


def matrix(cells: list[tuple[int, int, float]], shape: tuple[int, int]) -> Any:
    rows, columns, values = zip(*cells, strict=True)
    return sparse.csr_matrix((values, (rows, columns)), shape, dtype=np.float32)


def unit_rows(table: Any) -> Any:
    return sparse.diags(1 / (np.sqrt(table.multiply(table).sum(1).A1) + 1e-9)) @ table


def vectors(folder: Path) -> tuple[list[str], Any]:
    synsets, senses = read_synsets(folder), read_senses(folder)

    def lemma(word: str) -> str:
        stems = (*without_s(word), word, *(stem for stem, _ in verb_forms(word)))
        return next((stem for stem in stems if stem in senses and len(stem) > 2), "")

    defining = Counter(word for synset in synsets.values() for word in synset.definition)
    lemmas = {word: lemma(word) for word in defining}
    # A word with one sense, which defines no other, is too rare to be worth its room.
    words = sorted(set(filter(None, lemmas.values())) | {word for word, own in senses.items() if len(own) > 1})
    column, row = ({key: at for at, key in enumerate(keys)} for keys in (words, synsets))
    said, linked = [], []
    for key, synset in synsets.items():
        said += [(row[key], column[lemmas[word]], 1.0) for word in synset.definition if lemmas[word]]
        for member in synset.members:
            parts = member.split("_")
            said += [(row[key], column[word], MEMBER / len(parts)) for word in parts if word in column]
        linked += [(row[key], row[other], LINKS[mark]) for mark, other in synset.links if mark in LINKS]
    content = matrix(said, (len(row), len(words)))
    rarity = np.log(len(row) / (1 + (content > 0).sum(0).A1)) - 1.5
    content = unit_rows(content @ sparse.diags(np.maximum(rarity, 0)))
    content = unit_rows(content + 0.9 * unit_rows(matrix(linked, (len(row), len(row))) @ content))
    meant = [(column[word], row[key], weight) for word in words for key, weight in senses[word].items()]
    company = unit_rows(matrix(meant, (len(words), len(row))) @ content)
    company = unit_rows(company + 0.5 * unit_rows(company.T.tocsr())).astype(np.float32)
    return words, company


def signatures(company: Any) -> Any:
    """Half of each signature's weight is the company itself, which keeps synonyms close, and half is its gist."""
    chance = np.random.default_rng(0)
    basis = chance.standard_normal((company.shape[0], DIMENSIONS), dtype=np.float32)
    for _ in range(2):
        basis = company @ (company.T @ basis)
        values, turn = np.linalg.eigh((basis.T @ basis).astype(np.float64))
        basis = basis @ (turn / np.sqrt(values)).astype(np.float32)
    gist = company @ (company.T @ basis)
    gist -= gist.mean(0)
    gist /= np.linalg.norm(gist, axis=1, keepdims=True) + 1e-9
    projected = gist @ chance.standard_normal((DIMENSIONS, BITS), dtype=np.float32)
    projected += company @ chance.standard_normal((company.shape[1], BITS), dtype=np.float32)
    return np.packbits(projected > 0, axis=1)


def main(folder: str, output: str) -> None:
    words, company = vectors(Path(folder))
    records = zip(words, signatures(company), strict=True)
    Path(output).write_bytes(HEADING + b"".join(w.encode().ljust(WORD_BYTES) + bits.tobytes() for w, bits in records))


if __name__ == "__main__":
    main(*sys.argv[1:])
