import gzip
import http.server
import threading

import owlready2
import pytest
import rdflib
from support import filling

import sed

TURTLE = '@prefix : <urn:t:> .\n:a a :Jug ; :on :t ; :colour "écru" .\n:b a :Jug .\n:t a :Tray .\n'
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
    dataset = rdflib.Dataset().parse(data=written("trig"), format="trig")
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
        ("w.csv", "colour,size\nred,2", "no column of names"),
        ("w.csv", "name,size\n,2", "w.csv:2: this row has no name"),
        ("w.csv", "name,size\ncup,2,3", "w.csv:2: this row has a value under no column"),
        ("w.csv", "name;size\ncup;1,234", 'w.csv:2: "1,234" could be'),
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
        assert (result.meaning[0].entities("theme"), result.diagnostics) == (("urn:t#a",), ())
    with pytest.raises(sed.SedError, match=r'element 2 .* ClassAssertion, .* prefix "x:"'):
        sed.load(saved(tmp_path, text.replace('<Class IRI="#Zorp"/><N', '<Class abbreviatedIRI="x:Zorp"/><N')))
