import gzip
import http.server
import json
import threading

import owlready2
import pytest
import rdflib
from support import ROOT, codes, filling

import sed

TURTLE = '@prefix : <urn:t:> .\n:a a :Jug ; :on :t ; :colour "écru" .\n:b a :Jug .\n:t a :Tray .\n'
FAULTS = ROOT / "tests" / "cases" / "faults"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


def written(syntax):
    dataset = rdflib.Dataset()
    named = dataset.graph(rdflib.URIRef("urn:t:graph")).parse(data=TURTLE)
    return (dataset if syntax in ("trig", "nquads") else named).serialize(format=syntax)


def assert_understood(*sources):
    assert filling(sed.load(*sources).interpret("Wash the écru jug on the tray.")) == {"a"}


def saved(folder, content, name="world.owl"):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


@pytest.mark.parametrize("syntax", ["turtle", "nt", "xml", "json-ld", "trig", "nquads"])
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: gzip.compress(text.encode(), mtime=0),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
    ],
    ids=["plain", "gzip", "windows", "utf-16"],
)
def test_formats_are_told_apart_by_content(tmp_path, syntax, save):
    assert_understood(saved(tmp_path, save(written(syntax))))


def test_xml_in_the_encoding_that_it_declares(tmp_path):
    assert_understood(saved(tmp_path, written("xml").replace("utf-8", "iso-8859-1").encode("latin-1")))


def test_a_folder(tmp_path):
    first, _, rest = TURTLE.partition(":b")
    saved(tmp_path, first, "one.ttl")
    saved(tmp_path, gzip.compress(f"@prefix : <urn:t:> . :b{rest}".encode(), mtime=0), "two.ttl.gz")
    saved(tmp_path, "not a world", "notes.txt")
    assert_understood(tmp_path)


def test_live_objects(tmp_path):
    # In rdflib 7.0, what `parse` returns is only the default graph.
    (dataset := rdflib.Dataset()).parse(data=written("trig"), format="trig")
    ontology = owlready2.World().get_ontology(saved(tmp_path, written("xml")).as_uri()).load()
    for source in (dataset, ontology, ontology.world):
        assert_understood(source)


def owl_xml(imported):
    return f"""<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="urn:t">
        <Prefix name="" IRI="urn:t:"/><Import>{imported}</Import>
        <ClassAssertion><Class abbreviatedIRI=":Jug"/><NamedIndividual abbreviatedIRI=":a"/></ClassAssertion>
        </Ontology>"""


def rdf_xml(entities):
    return f'<!DOCTYPE r:RDF [{entities}]>\n<r:RDF xmlns:r="{RDF}" xmlns="urn:t:"><Jug r:about="&t;a"/></r:RDF>'


@pytest.fixture
def server():
    """A server of our own on loopback, which notes every request."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}/other", requests
        running.shutdown()


def test_nothing_is_fetched(tmp_path, server):
    address, requests = server
    importing = f"<urn:t> <http://www.w3.org/2002/07/owl#imports> <{address}> . <urn:t:a> a <urn:t:Jug> ."
    for text in (owl_xml(address), importing, rdf_xml('<!ENTITY t "urn:t:">')):
        assert filling(sed.load(saved(tmp_path, text)).interpret("Wash the jug.")) == {"a"}
    for text in (f'{{"@context": "{address}", "@id": "urn:t:a"}}', rdf_xml(f'<!ENTITY t SYSTEM "{address}">')):
        with pytest.raises(sed.SedError):
            sed.load(saved(tmp_path, text))
    assert requests == []


@pytest.mark.parametrize(
    "table",
    [
        "name,type,in,colour,weight\nlamp 1,lamp,den,red,2\nlamp 2,lamp,hall,red,3.5\n",
        "Our things\n\n Name ;Type;In;Colour;Weight;\nLamp 1;Lamp;Den;Red;2;\n;;;;;\nLamp 2;Lamp;Hall;Red;3.5;\n",
        'id\ttype\tin\tcolour\tweight\n"lamp 1"\tlamp\tden\tred\t2\nlamp 2\tlamp\thall\tred\t3.5',
    ],
)
def test_a_table_of_things(tmp_path, table):
    scenario = sed.load(saved(tmp_path, table, "things.txt"))
    assert filling(scenario.interpret("Dim the red lamp in the den.")) == {"lamp_1"}
    assert filling(scenario.interpret("Dim the heaviest lamp.")) == {"lamp_2"}


@pytest.mark.parametrize(
    ("name", "content", "shown"),
    [
        ("w.owl", rdf_xml('<!ENTITY u "urn:"><!ENTITY t "&u;t:">'), "w.owl:1: the nested"),
        ("w.owl", "<?xml version='1.0'?>\n<a>\n</b>", "w.owl:3:3"),
        ("w.gz", gzip.compress(b"x" * 99, mtime=0)[:-6], "damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, name, content, shown):
    with pytest.raises(sed.SedError) as error:
        sed.load(saved(tmp_path, content, name))
    assert shown in str(error.value)
    assert error.value.hint


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.nt").open("wb") as file:
        file.truncate((2 << 30) + 1)
    with pytest.raises(sed.SedError, match="2 GiB"):
        sed.load(tmp_path / "big.nt")


def test_owl_xml_with_relative_iris_and_axioms_of_many_parts(tmp_path):
    def individuals(*names):
        return "".join(f'<NamedIndividual IRI="#{name}"/>' for name in names)

    text = f"""<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="urn:t">
        <EquivalentClasses><Class IRI="#Zorp"/><Class IRI="#Blick"/><Class IRI="#Jug"/></EquivalentClasses>
        <ClassAssertion><Class IRI="#Zorp"/>{individuals("a")}</ClassAssertion>
        <ClassAssertion><Class IRI="#Jug"/>{individuals("b")}</ClassAssertion>
        <SameIndividual>{individuals("a", "b", "c")}</SameIndividual>
        <DataPropertyAssertion><DataProperty IRI="#colour"/>{individuals("c")}<Literal>red</Literal>
        </DataPropertyAssertion>
        <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>#b</IRI>
        <Literal xml:lang="en">Toby</Literal></AnnotationAssertion></Ontology>"""
    scenario = sed.load(saved(tmp_path, text))
    for sentence in ("Wash the red jug.", "Wash Toby."):
        result = scenario.interpret(sentence)
        assert (result.meaning[0].entities("theme"), codes(result)) == (("urn:t#a",), set())
    with pytest.raises(sed.SedError, match=r'element 2 .* ClassAssertion, .* prefix "x:"'):
        sed.load(saved(tmp_path, text.replace('<Class IRI="#Zorp"/><N', '<Class abbreviatedIRI="x:Zorp"/><N')))


def notices(scenario):
    return [(each.code, each.message.partition(": ")[2]) for each in scenario.notices]


def test_an_axiom_that_cannot_be_mapped_is_a_warning(tmp_path):
    jug = '<ClassAssertion><Class IRI="#Jug"/><NamedIndividual IRI="#a"/></ClassAssertion></Ontology>'
    scenario = sed.load(saved(tmp_path, (FAULTS / "cardinality.owx").read_text().replace("</Ontology>", jug)))
    assert scenario.query("(the ?x (jug ?x))") == ("http://example.org/o#a",)
    assert notices(scenario) == [
        ("axiom-skipped", "element 1 of the ontology, ClassAssertion, cannot be mapped to facts, and is left out")
    ]


def test_schema_org_is_read_with_nothing_fetched(tmp_path):
    assert len(sed.load(FAULTS / "schemaorg.jsonld").interpret("Dim the desk lamp.").meaning[0].entities("theme")) == 1
    jug = {"id": "urn:t:a", "type": "Product", "url": "urn:t:page", "releaseDate": "2024-01-02", "name": "2024-01-02"}
    texts = [
        json.dumps({"@context": each} | jug) for each in ("http://schema.org/", [{"@import": "https://schema.org"}])
    ]
    texts.append(f'<!DOCTYPE html>\n<script>1 < 2</script><script type="application/ld+json">{texts[0]}</script>')
    for text in texts:
        assert {each.n3() for each in sed.load(saved(tmp_path, text)).graph().objects(rdflib.URIRef("urn:t:a"))} == {
            "<http://schema.org/Product>",
            "<urn:t:page>",
            '"2024-01-02"^^<http://www.w3.org/2001/XMLSchema#date>',
            '"2024-01-02"',
        }


def test_any_other_context_comes_from_a_file_that_the_user_names(tmp_path, enquire, server):
    address, requests = server
    world = saved(tmp_path, json.dumps({"@context": address, "@id": "urn:t:a", "@type": "Jug"}))
    outer = saved(tmp_path, '{"@context": "inner"}', "outer.json")
    inner = saved(tmp_path, '{"@context": {"@vocab": "urn:t:"}}', "inner")
    inner_address = address.replace("other", "inner")
    with pytest.raises(sed.SedError, match=f"no local file for the context {inner_address}"):
        sed.load(world, contexts={address: outer})
    with pytest.raises(sed.SedError, match="includes itself"):
        sed.load(world, contexts={address: outer, inner_address: outer})
    assert filling(sed.load(contexts={address: inner}).with_facts(world).interpret("Wash the jug.")) == {"a"}
    saved(tmp_path, f'world = "{world.name}"\n[contexts]\n"{address}" = "outer.json"', "s.toml")
    done = enquire("query", "(the ?x (jug ?x))", "-s", "s.toml", "--context", f"{inner_address}=inner")
    assert (done.stdout, requests) == ("urn:t:a\n", [])


def test_json_ld_drops_nothing_in_silence(tmp_path):
    scenario = sed.load(FAULTS / "space-id.jsonld")
    assert len(scenario.query("(all ?x (lamp ?x))")) == 2
    assert [(code, "desk lamp" in message) for code, message in notices(scenario)] == [("iri-mended", True)]
    node = {"@context": {"Jug": "urn:t:Jug"}, "@id": "urn:t:a", "@type": "Jug", "@Type": "x", "on": "tray"}
    scenario = sed.load(saved(tmp_path, json.dumps(node)))
    assert len(scenario.graph()) == 1
    assert notices(scenario) == [("node-dropped", 'the context does not define "@Type", "on", so that is dropped')]


def test_a_locale_is_taken_for_its_language(tmp_path):
    node = {"@context": "https://schema.org", "@id": "urn:t:a", "name": {"@value": "Bob", "@language": "en_US"}}
    scenario = sed.load(saved(tmp_path, json.dumps(node)))
    assert [each.language for each in scenario.graph().objects()] == ["en-us"]
    assert filling(scenario.interpret("Wash Bob.")) == {"a"}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('{"a": 1\n"b": 2}', "owl:2:1: expecting"),
        ('{"a":' * 500 + "1" + "}" * 500, "levels deep"),
        ('{"@id": 1}', "@id"),
    ],
    ids=["broken", "deep", "invalid"],
)
def test_bad_json_ld(tmp_path, text, shown):
    with pytest.raises(sed.SedError, match=shown):
        sed.load(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "word", "expected"),
    [
        ("Open the box which is red.", "which", "PRON nsubj red"),
        ("Open the box that the man sold.", "that", "PRON obj sold"),
        ("The man who sold the box left.", "who", "PRON nsubj sold"),
        ("Open the box in which the cat sleeps.", "which", "PRON obl sleeps"),
        ("The man whose dog barked left.", "whose", "PRON nmod:poss dog"),
        ("Which box did you open?", "Which", "DET det box"),
        ("I know that the box is red.", "that", "SCONJ mark red"),
    ],
)
def test_a_pronoun_is_never_a_marker_in_conllu(empty, text, word, expected):
    rows = [line.split("\t") for line in empty.interpret(text).to_conllu().splitlines() if "\t" in line]
    assert [f"{row[3]} {row[7]} {rows[int(row[6]) - 1][1]}" for row in rows if row[1] == word] == [expected]
