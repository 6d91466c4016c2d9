"""Good files, damaged at random: each must be read, or refused with a place and a hint."""

import random
import re

import pytest
from support import PREFIXES, ROOT

import sed

pytestmark = pytest.mark.slow

LEXICON = """format 1
word N gizmo, (big|small) [old] widget {kind=device cost=2}
word P astride {means=on group=place}
word ADJ hefty {scale=weight}
word NUM umpteen {value=17}
word DET yon {quantifier=the}
irregular yeet yote yoten
class flinging : shifting {moves cost=1} = goal! at|to <place|person>, -source
verb yeet, yeet out : flinging
"""
SAMPLES = {
    "own.lex": LEXICON,
    "w.ttl": PREFIXES + ":a a :Gizmo ; :in [ a :Box ; sed:x 1 ; sed:y 2 ] ; owl:sameAs :b . [] sed:nearWithin 2 ."
    " :C owl:equivalentClass [ owl:onProperty :in ; owl:hasValue :b ] ; owl:intersectionOf ( :Gizmo :Box ) ."
    ' :in owl:propertyChainAxiom ( :in :on ) ; rdfs:range :Box ; owl:inverseOf :holds . :b rdfs:label "gizmo" .',
    "w.csv": 'name,type,in,x,y\n"gizmo 1",gizmo,box,1,2\nbox,box,,3,4\n',
    "w.jsonld": '{"@context": {"@vocab": "urn:t:"}, "@id": "urn:t:a", "@type": "Gizmo", "in": {"@type": "Box"}}',
    "w.owx": '<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="urn:t"><Prefix name="" IRI="urn:t:"/>'
    '<ClassAssertion><Class abbreviatedIRI=":Gizmo"/><NamedIndividual IRI="#a"/></ClassAssertion></Ontology>',
    "s.toml": 'format = 1\ndescription = "A shed."\ndiscourse = ["There is a gizmo in a box."]\nexamples = []\n',
    "s.dialog": (ROOT / "scenarios" / "flat" / "evening.dialog").read_text()[:400],
    "query": '(the ?x (mug ?x (on=(a ?y (table ?y (in="the kitchen")))) (colour=red)))',
}
NOISE = [*"(){}[]<>|=:;,.!?\"'\\#@-\n\t\x00", "\u00e9", "\u00b2", "9" * 30, "-1", "1e999", '"x"', " ", ""]
TEXT = "Yeet yon hefty gizmo astride umpteen big widgets in the box to me."


def damaged(text, chance):
    pieces = re.findall(r"[\w:]+|\s+|.", text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(pieces))
        pieces[at : at + chance.choice([0, 1, 1, 3])] = [chance.choice(chance.choice([NOISE, pieces]))]
    return "".join(pieces)


def use(path, flat):
    if path.name == "query":
        return flat.query(path.read_text()), flat.sparql(path.read_text())
    if path.suffix == ".dialog":
        return list(sed.replay(path, flat))
    if path.suffix == ".lex":
        return sed.load(words=[path]).interpret(TEXT)
    scenario = sed.load(scenario=path)
    return scenario.interpret("Take the gizmo in the box near me."), scenario.inspect()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(tmp_path, flat, monkeypatch, name):
    monkeypatch.setenv("SED_CACHE", str(tmp_path / "cache"))
    path, chance, refused = tmp_path / name, random.Random(name), []
    path.write_text(SAMPLES[name])
    assert use(path, flat)
    for _ in range(25 if name == "own.lex" else 100):
        path.write_text(damaged(SAMPLES[name], chance))
        try:
            use(path, flat)
        except sed.SedError as error:
            refused.append(error)
    # A table is never refused for what is in it.
    assert refused or name == "w.csv"
    assert [str(error) for error in refused if not (error.place and error.hint)] == []
