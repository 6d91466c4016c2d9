"""A world as RDF: what other tools make of it, and that it comes back the same."""

import owlready2
import pyshacl
import pytest
import rdflib

import sed

STORY = """Every baker is a worker. Every worker is punctual. No baker is a pilot.
Anyone who is older than 17 is an adult.
If someone likes a baker then they are happy. If someone is happy and not rich then they are wise.
Nadia is a baker. Nadia is 41 years old. Tom likes Nadia. Tom is not rich. Ann is taller than Tom."""


@pytest.fixture(scope="module")
def told():
    return sed.load().told(STORY)


def test_owlready2_opens_the_kinds(told, tmp_path):
    assert told.export(tmp_path / "told.owl") == ()
    other = owlready2.World()
    other.get_ontology((tmp_path / "told.owl").as_uri()).load()
    baker = other["urn:sed:told:Baker"]
    assert other["urn:sed:told:Worker"] in baker.ancestors()
    assert [each.label for each in baker.instances()] == [["Nadia"]]


def test_pyshacl_derives_the_same_facts(told, tmp_path):
    told.export(tmp_path / "told.ttl")
    graph = rdflib.Graph().parse(tmp_path / "told.ttl")
    written = set(graph)
    derived = set(told.graph()) - written
    pyshacl.validate(graph, shacl_graph=rdflib.Graph() + graph, advanced=True, iterate_rules=True, inplace=True)
    assert {"punctual", "happy", "wise", "urn:sed:told:Adult"} <= {str(value) for _, _, value in derived}
    assert {fact for fact in set(graph) - written if fact[0].startswith("urn:sed:")} == derived


@pytest.mark.parametrize("suffix", ["ttl", "nt", "nq", "trig", "n3", "jsonld", "owl"])
@pytest.mark.slow
def test_a_world_comes_back_the_same(tmp_path, suffix):
    village = sed.load(scenario="village")
    village.export(tmp_path / f"village.{suffix}")
    again = sed.load(tmp_path / f"village.{suffix}")
    questions = [*village.examples, "Pip is a sparrow. Can Pip fly?"]
    assert set(again.graph()) == set(village.graph())
    assert [again.interpret(each).found for each in questions] == [village.interpret(each).found for each in questions]


@pytest.mark.parametrize("name", ["flat", "shrdlu", "harbour"])
def test_any_world_can_be_exported(tmp_path, name):
    scenario = sed.load(scenario=name)
    assert scenario.export(tmp_path / "world.nt") == ()
    assert len(sed.load(tmp_path / "world.nt").graph()) == len(scenario.graph())


@pytest.mark.parametrize(
    ("story", "words"),
    [
        ("Birds can fly. Percy is a bird. Percy cannot fly.", "has an exception"),
        ("Ann has no cats.", "a denial about a whole kind"),
        ("Every baker owns an apron. Ann is a baker.", "no SHACL rule"),
    ],
)
def test_what_cannot_be_stated_gets_a_warning(empty, tmp_path, story, words):
    (warning,) = empty.told(story).export(tmp_path / "told.ttl")
    assert (warning.code, words in warning.message) == ("not-exported", True)


@pytest.mark.slow
def test_the_command_and_the_chat(enquire, tmp_path):
    (tmp_path / "mine.ttl").write_text("<urn:a> a <urn:Box> .")
    assert enquire("export", "mine.ttl", "-s", "village").returncode == 2
    assert "which format" in enquire("export", "village.doc", "-s", "village").stderr
    for _ in range(2):
        done = enquire("export", "village.ttl", "-s", "village")
        assert (done.returncode, "Birds can fly" in done.stderr) == (0, True)
    enquire("chat", stdin="Ann likes Ben.\n/export ann.nt\n")
    assert sed.load(tmp_path / "ann.nt").interpret("Who likes Ben?").report().text == "Ann."
