"""Every server here is one that the tests start, on loopback."""

import base64
import email.utils
import http.server
import json
import os
import pickle
import shutil
import socket
import threading
import time
from pathlib import Path
from urllib.parse import parse_qs

import pyoxigraph as ox
import pytest
from random_forms import asked_of, comparable, found_in, random_world
from stores import Oxigraph, Virtuoso
from support import PREFIXES, ROOT, codes, filling

import sed
from sed.world.sources.endpoint import Endpoint

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def store():
    with (server := Oxigraph()).started():
        yield server


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    if not shutil.which("virtuoso-t"):
        pytest.skip("needs virtuoso-opensource-7-bin")
    with (server := Virtuoso(tmp_path_factory.mktemp("virtuoso"))).started():
        yield server


@pytest.fixture(params=["oxigraph", "oxigraph-named", "virtuoso"])
def holding(request):
    """Put a world in each sort of store, and give its address."""
    if request.param == "virtuoso":
        return request.getfixturevalue("virtuoso").holding
    graph = "graph=urn:t:named" if request.param.endswith("named") else "default"
    return lambda turtle: request.getfixturevalue("store").holding(turtle, graph)


FLAT = (ROOT / "scenarios" / "flat" / "world.ttl").read_text()
ODD = (
    PREFIXES
    + """
:Tomato rdfs:subClassOf :Fruit, [ owl:onProperty :colour ; owl:hasValue "red" ] .
:t1 a :Tomato ; :in :Bed_Room . :t2 a :Fruit ; :colour "green"@en ; :in :zone007 . :Bed_Room a :Room .
:zone007 a :HVACZone ; owl:sameAs :Q5 . :Q5 rdfs:label "Café \\"Noir\\"" . :fan1 a :Fan ; :feeds :zone007 ; :isOn true .
:fan2 a :Fan ; :isOn false ; :width 3 . :fan1 :width 4.5 . <urn:t:old%20sofa> a :Sofa ; :on [ a :Rug ] .
:sofa2 a :Sofa .
"""
)


@pytest.mark.parametrize(
    ("turtle", "texts"),
    [
        (
            FLAT,
            "Close the window in the bedroom|Dim the lamp|Put the blue mug on the table|Switch on the wireless|"
            "Close every window except the one in the lounge|which lamps are in the office?|Wash the mugg with the lid|"
            "Open the piano|take anything on the desk",
        ),
        (
            ODD,
            "Wash the red fruit|Wash the fruit in the bedroom|what feeds HVAC zone 7?|Wash the fruit in café noir|"
            "Stop the widest fan|Stop the fan that is on|Clean the old sofa|Wash the green fruit",
        ),
    ],
    ids=["flat", "odd"],
)
def test_an_endpoint_answers_as_the_same_world_in_memory(holding, turtle, texts):
    remote, local = sed.load(holding(turtle)), sed.load(turtle=turtle)
    for text in texts.split("|"):
        assert remote.interpret(text).to_dict() == local.interpret(text).to_dict(), text
    assert remote.query("(all ?x (room ?x))") == local.query("(all ?x (room ?x))")
    assert remote.inspect().nouns[:3] == local.inspect().nouns[:3]


@pytest.mark.skipif("ONTOLOGIES" not in os.environ, reason="needs the folder of the published ontologies")
@pytest.mark.parametrize(
    ("name", "checks"),
    [
        (
            "brick_soda_hall",
            {
                "How many rooms are on floor 5?": '"reply": "49',
                "Which floor is room R529 on?": "#floor_5",
                "What feeds HVAC zone R529?": "#vav_R529",
                "Open the room.": '"status": "tied"',
            },
        ),
        ("bot_test", {"Move the table in room 101.": "#table_101", "Move the sofa in storey 1.": "#sofa_102"}),
        ("open_smart_home", {"Find the heater in the kitchen.": "#Kitchen-heater"}),
    ],
)
def test_published_ontologies_answer_alike_in_every_store(holding, name, checks):
    path = Path(os.environ["ONTOLOGIES"], f"{name}.ttl")
    worlds = sed.load(holding(path.read_text("utf-8"))), sed.load(path)
    for text, expected in checks.items():
        remote, local = (json.dumps(sed.Conversation(each).say(text).to_dict()) for each in worlds)
        assert (remote, expected in remote) == (local, True)


def test_values_come_from_a_store_as_they_went_in(holding):
    turtle = (
        PREFIXES
        + """@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        :a a :Box ; :isOpen true ; :weight 1234.56789e0 ; :colour "red"^^xsd:string ; :mark 1 . :c :mark true .
        :b a :Box ; :isOpen false ; :weight 1234.56788e0 ; :depth "1.1"^^xsd:float ; :made "2020-01-02"^^xsd:date ."""
    )
    remote = sed.load(holding(turtle))
    assert set(remote.graph()) == set(sed.load(turtle=turtle).graph())
    for quality in ("open", "heaviest", "red"):
        assert filling(remote.interpret(f"Lift the {quality} box.")) == {"a"}
    assert sed.Conversation(remote).say("Is the red box open?").reply == "Yes."


def test_virtuoso_gives_all_that_is_past_its_limits(virtuoso):
    # With so many names, they are searched for and not listed.
    mugs = "".join(f":x{n} a :Mug ; :on [ :on :y{n} ] .\n" for n in range(10_100))
    remote = sed.load(virtuoso.holding(PREFIXES + mugs + ':x9999 rdfs:label "Zoë" . :y9999 a :Tray .'))
    assert len(remote.query("(all ?x (mug ?x))")) == 10_100
    assert filling(remote.interpret("Wash Zoë.")) == filling(remote.interpret("Wash the mug on the tray.")) == {"x9999"}


@pytest.mark.parametrize("seed", range(2))
def test_a_store_gives_each_form_the_value_that_the_index_does(holding, seed):
    turtle = random_world(seed)
    remote = sed.load(holding(turtle))
    for form, found in asked_of(sed.load(turtle=turtle), seed, 12):
        assert comparable(found_in(remote, form)) == comparable(found), form


@pytest.fixture
def fetched(monkeypatch):
    """How many rows each request has brought."""
    counts, select = [], Endpoint.select

    def counting(endpoint, query):
        rows = select(endpoint, query)
        counts.append(len(rows))
        return rows

    monkeypatch.setattr(Endpoint, "select", counting)
    return counts


CRATES = 1500
DEPOT = PREFIXES + "".join(
    f':crate_{n} a :Crate ; :weight {n} ; :colour "{"red" if n % 10 else "blue"}" ; :in :aisle_{n // 30} .'
    f":aisle_{n // 30} a :Aisle ; :isPartOf :hall_{n // 60} . :hall_{n // 60} a :Hall ."
    for n in range(CRATES)
)


def test_a_question_is_sent_and_its_nouns_are_not_fetched(holding, fetched):
    remote = sed.load(holding(DEPOT))
    for question, reply in {
        "How many red crates are there?": "1,350",
        "Which crate is the heaviest?": "Crate 1499.",
        "What is the total weight of the crates in hall 1?": "5370",
        "Where is crate 77?": "In aisle 2.",
    }.items():
        fetched.clear()
        assert sed.Conversation(remote).say(question).reply.startswith(reply)
        assert len(fetched) < 120 and sum(fetched) < CRATES / 4, question


def test_virtuoso_counts_things_of_several_classes_rightly(virtuoso):
    # It loses rows of a DISTINCT subquery only where that is joined to thousands.
    kinds = [["Cup"], ["Mug"], ["Jug", "Cup"], ["Jug"], ["Jug", "Mug"]]
    turtle = PREFIXES + ":Mug rdfs:subClassOf :Cup . :Cup rdfs:subClassOf :Pot . :Jug rdfs:subClassOf :Pot ."
    turtle += "".join(f":x{n} a :{kind} ." for n in range(12_000) for kind in kinds[n % 5])
    assert sed.load(virtuoso.holding(turtle)).interpret("How many pots are cups?").found == (9600,)


def test_what_was_too_much_to_list_can_still_be_spoken_of(store):
    conversation = sed.Conversation(sed.load(store.holding(DEPOT)))
    assert conversation.say("How many halls are there?").found == (25,)
    counted = conversation.say("How many red crates are there?")
    assert (counted.found, counted.referents[0].entities, codes(counted)) == ((1350,), (), {"unlisted"})
    assert conversation.say("How many of them are in hall 1?").found == (54,)


def test_our_own_facts_count_with_the_stores(holding):
    address = holding(
        PREFIXES + ":a a :Mug ; :weight 2 . :b a :Mug ; :weight 3 . [] a :Jug ; :weight 4 . :d :weight 1 ."
    )
    ours = sed.load(address, turtle=PREFIXES + ':c a :Mug ; :weight "9" . :d a :Vase . :Jug rdfs:subClassOf :Pot .')
    ours = ours.without_facts(turtle=PREFIXES + ":a :weight 2 .")
    questions = ("What is the total weight of the mugs?", "How heavy is the vase?", "How heavy is the heaviest pot?")
    assert [ours.interpret(each).found for each in questions] == [(12,), (1,), (4,)]


@pytest.mark.parametrize("first", ["", ":g1"])
def test_a_path_may_lead_through_several_graphs(mock, first):
    trig = first + " { :a a :Mug ; :in :box . :b a :Mug } :g2 { :box a :Box ; :in :den . :den a :Room }"
    assert sed.load(mock(serving(trig))).interpret("How many mugs are in the den?").found == (1,)


def test_a_query_that_is_beyond_a_store_is_worked_out_from_rows(mock):
    def refusing(status):
        return sed.load(mock(serving(MUGS, objection=lambda _, query: "?thing" in query and replying(status))))

    assert refusing(500).interpret("How many mugs are there?").found == (70,)
    with pytest.raises(sed.SedError, match="403"):
        refusing(403).interpret("How many mugs are there?")


def test_an_empty_virtuoso_is_empty(virtuoso):
    assert [each.code for each in sed.load(virtuoso.holding("")).notices] == ["empty-world"]


def test_a_pickled_scenario_keeps_its_store_and_its_own_changes(store):
    scenario = sed.load(store.holding(PREFIXES + ":a a :Mug . :b a :Mug ; :on [] ."), turtle=PREFIXES + ":c a :Mug .")
    copy = pickle.loads(pickle.dumps(scenario.without_facts(turtle=PREFIXES + ":a a :Mug .")))
    store.update("INSERT DATA { :d a :Mug }")
    assert copy.query("(all ?x (mug ?x))") == ("urn:t:b", "urn:t:c", "urn:t:d")


def test_an_endpoint_is_seen_live_and_never_written_to(store):
    address = store.holding(PREFIXES + ":a a :Mug ; :in :box1 . :b a :Mug . :box1 a :Box . [] sed:closed true .")
    scenario = sed.load(address)
    conversation = sed.Conversation(scenario)
    assert conversation.say("Is there a vase?").reply.startswith("No")
    assert not conversation.undo()
    store.update("DELETE DATA { :a :in :box1 } ; INSERT DATA { :b :in :box1 . :v a :Vase }")
    assert filling(scenario.interpret("Open the mug in the box.")) == {"b"}
    assert conversation.say("Is there a vase?").reply.startswith("Yes")
    conversation.say("There is a spoon in the vase.")
    assert "vase" in conversation.say("Where is the spoon?").reply
    emptied = scenario.without_facts(turtle=PREFIXES + ":b :in :box1 .")
    assert emptied.interpret("Open the mug in the box.").status == "failed"
    assert len(sed.load(address).graph()) == 6


def test_more_rows_than_a_page_all_come(store, enquire):
    turtle = PREFIXES + "".join(f":x{n} a :Mug ." for n in range(10_500)) + ":x10499 :in :box1 . :box1 a :Box ."
    address = store.holding(turtle)
    assert len(sed.load(address).query("(all ?x (mug ?x))")) == 10_500
    assert "= x10499" in enquire("interpret", "Open the mug in the box.", "--world", address).stdout


@pytest.fixture
def mock():
    """Start a server that answers every request with `respond`."""
    servers = []

    def start(respond):
        handler = type("Handler", (http.server.BaseHTTPRequestHandler,), {"do_POST": respond, "log_message": print})
        servers.append(http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=servers[-1].serve_forever, args=(0.01,), daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}/query"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def replying(status, body=b"", **headers):
    def respond(request):
        request.rfile.read(int(request.headers["Content-Length"]))
        request.send_response(status)
        for name, value in headers.items():
            request.send_header(name, value)
        request.end_headers()
        request.wfile.write(body)

    return respond


def dripping(request):
    replying(200)(request)
    try:
        for _ in range(200):
            request.wfile.write(b" ")
            time.sleep(0.05)
    except OSError:
        pass


@pytest.mark.parametrize(
    ("respond", "code", "shown"),
    [
        (replying(500), "endpoint-refused", "500"),
        (replying(200, b"<html>"), "bad-endpoint", "not SPARQL results"),
        (replying(200, b'{"results": {"bindings": [{"s": 3}]}}'), "bad-endpoint", "not SPARQL results"),
        (replying(400, b'{"message": "no such dataset"}'), "endpoint-refused", "400 Bad Request: no such dataset"),
        (replying(500, b"<html><head>x</head><p>Disk &amp; log full"), "endpoint-refused", ": Disk & log full"),
        (replying(429, **{"Retry-After": "90"}), "endpoint-refused", "a wait of 90 seconds"),
        (replying(503), "endpoint-refused", "503"),
        (
            replying(200, b'{"results": {"bindings": []}}', **{"X-SQL-State": "S1TAT", "X-SQL-Message": "RC: Late"}),
            "endpoint-partial",
            "part of its answer: RC: Late",
        ),
        (dripping, "endpoint-timeout", "0.3 seconds"),
    ],
)
def test_a_store_that_misbehaves_is_named(mock, respond, code, shown):
    address = mock(respond)
    with pytest.raises(sed.SedError) as error:
        sed.load(address, timeout=0.3)
    assert (error.value.code, error.value.place) == (code, address)
    assert shown in error.value.message


def test_a_redirect_is_not_followed(mock):
    reached = []
    elsewhere = mock(reached.append)
    with pytest.raises(sed.SedError, match="redirects to"):
        sed.load(mock(replying(307, Location=elsewhere)))
    assert reached == []


def test_credentials_are_sent_and_never_shown(mock, enquire):
    sent = []

    def respond(request):
        sent.append(request.headers["Authorization"])
        replying(401)(request)

    done = enquire("interpret", "Open it.", "-w", mock(respond).replace("//", "//ann:s%40cret@"))
    assert sent == ["Basic " + base64.b64encode(b"ann:s@cret").decode()]
    assert (done.returncode, "401" in done.stderr, "cret" in done.stderr) == (2, True, False)


def test_a_store_that_has_gone_away(enquire):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        done = enquire("interpret", "Open it.", "-w", f"http://127.0.0.1:{ours.getsockname()[1]}/query")
    assert (done.returncode, "cannot reach the store" in done.stderr) == (2, True)


def serving(turtle, *, cap=None, relabels=False, objection=lambda request, query: None):
    """A small store that may cut its answers short in silence, label blank nodes afresh, or object to a query."""
    data = ox.Store()
    data.load(PREFIXES + turtle, ox.RdfFormat.TRIG)

    def respond(request):
        query = parse_qs(request.rfile.read(int(request.headers["Content-Length"])).decode())["query"][0]
        del request.headers["Content-Length"]
        request.headers["Content-Length"] = "0"
        if instead := objection(request, query):
            return instead(request)
        answer, labels = json.loads(data.query(query).serialize(format=ox.QueryResultsFormat.JSON)), {}
        answer["results"]["bindings"] = answer["results"]["bindings"][:cap]
        for node in (node for row in answer["results"]["bindings"] for node in row.values()):
            if relabels and node["type"] == "bnode":
                node["value"] = labels.setdefault(node["value"], f"b{len(labels)}")
        return replying(200, json.dumps(answer).encode())(request)

    return respond


MUGS = "".join(f":x{n} a :Mug ; :on [ a :Tray ] ." for n in range(70))


def test_a_cap_on_rows_that_the_store_does_not_mention(mock):
    assert len(sed.load(mock(serving(MUGS, cap=30))).query("(all ?x (mug ?x (on=(a ?y (tray ?y)))))")) == 70
    assert len(sed.load(mock(serving(MUGS, relabels=True))).graph()) == 210
    with pytest.raises(sed.SedError, match="140 facts with blank nodes, and will give only 30"):
        sed.load(mock(serving(MUGS, cap=30, relabels=True)))


def test_a_busy_store_is_asked_again_when_it_says(mock):
    past = email.utils.formatdate(0, usegmt=True)
    refusals, times = [replying(503, **{"Retry-After": past}), replying(429, **{"Retry-After": "1"})], []

    def objection(request, query):
        times.append(time.monotonic())
        return refusals.pop() if refusals and "GRAPH" in query else None

    assert sed.load(mock(serving(":g { :a a :Mug }", objection=objection))).query("(the ?x (mug ?x))") == ("urn:t:a",)
    assert times[1] - times[0] >= 1


def test_only_a_store_that_does_not_know_the_word_has_no_graphs(mock):
    def refusing(status):
        return mock(serving(":a a :Mug .", objection=lambda _, query: "GRAPH" in query and replying(status)))

    assert sed.load(refusing(400)).query("(the ?x (mug ?x))") == ("urn:t:a",)
    for status in (429, 500):
        with pytest.raises(sed.SedError, match=str(status)):
            sed.load(refusing(status), timeout=0.3)


def test_a_bearer_token_is_sent_and_never_shown(mock, monkeypatch):
    def objection(request, query):
        sent = request.headers["Authorization"]
        return sent != "Bearer good" and replying(401, f"{sent} has expired".encode())

    address = mock(serving(":a a :Mug .", objection=objection))
    monkeypatch.setenv("SED_ENDPOINT_TOKEN", "good\n")
    assert len(sed.load(address).graph()) == 1
    monkeypatch.setenv("SED_ENDPOINT_TOKEN", "s3cret")
    with pytest.raises(sed.SedError, match=r"Bearer \*\*\* has expired"):
        sed.load(address)


def test_a_scenario_file_can_name_an_endpoint_and_a_request_cannot(mock, enquire, tmp_path):
    reached = []
    (tmp_path / "s.toml").write_text("world = " + json.dumps(mock(serving(":a a :Mug ."))))
    scenarios = (mock(reached.append), "s.toml")
    requests = "".join(json.dumps({"text": "Wash the mug.", "scenario": each}) + "\n" for each in scenarios)
    first, second = map(json.loads, enquire("batch", stdin=requests).stdout.splitlines())
    assert (first["status"], reached, second["referents"][0]["entities"]) == ("failed", [], ["urn:t:a"])
