"""Short ways to write a world and read a result."""

from pathlib import Path

import sed

ROOT = Path(__file__).parent.parent
PREFIXES = """
@prefix : <urn:t:> .
@prefix sed: <urn:sed:> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def world(turtle, *, closed=False, **options):
    return sed.load(turtle=PREFIXES + turtle + (" [] sed:closed true ." if closed else ""), **options)


def short(iris):
    return {iri.rpartition(":")[2] for iri in iris}


def heads(result):
    """What each prepositional phrase attaches to, as "on>box near>put"."""
    return " ".join(f"{each.preposition.text}>{each.head.text}".lower() for each in result.attachments)


def filling(result, role="theme", clause=-1):
    return short(result.meaning[clause].entities(role))


def referent(result, noun):
    return short(next(each.entities for each in result.referents if each.head.text == noun))


def codes(result):
    """Those of its diagnostics, but for the one that every verb gets which is left to a program to carry out."""
    return {each.code for each in result.diagnostics} - {"no-effect"}


def conllu(*rows):
    """Each row is a word, its tag, its head and its label."""
    lines = (
        f"{n}\t{w}\t_\t{tag}\t_\t_\t{h}\t{label}\t{h}:{label}\t_\n"
        for n, (w, tag, h, label) in enumerate(map(str.split, rows), 1)
    )
    return "".join(lines) + "\n"


def clause(verb, noun, preposition, other, to_verb):
    site = "2 obl" if to_verb else "4 nmod"
    return conllu(
        "They PRON 2 nsubj",
        f"{verb} VERB 0 root",
        "the DET 4 det",
        f"{noun} NOUN 2 obj",
        f"{preposition} ADP 7 case",
        "the DET 7 det",
        f"{other} NOUN {site}",
    )
