"""Every server here is one that the tests start, on loopback."""

import base64
import http.client
import http.server
import json
import shutil
import socket
import subprocess
import sysconfig
import threading
import time

import pytest
from support import PREFIXES, ROOT, filling

import sed


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Oxigraph:
    def __init__(self, port):
        self.port = port
        self.address = f"http://127.0.0.1:{port}/query"

    def send(self, method, path, body="", kind="text/turtle"):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        connection.request(method, path, body.encode(), {"Content-Type": kind})
        response = connection.getresponse()
        assert response.status < 300, response.read()
        connection.close()

    def update(self, text):
        self.send("POST", "/update", "PREFIX : <urn:t:> " + text, "application/sparql-update")

    def holding(self, turtle, graph="default"):
        self.update("CLEAR ALL")
        self.send("POST", f"/store?{graph}", turtle)
        return self.address


@pytest.fixture(scope="module")
def store():
    port = free_port()
    command = [shutil.which("oxigraph", path=sysconfig.get_path("scripts")), "serve", "--bind", f"127.0.0.1:{port}"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            for _ in range(200):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield Oxigraph(port)
        finally:
            process.terminate()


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


@pytest.mark.parametrize("graph", ["default", "graph=urn:t:named"])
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
def test_an_endpoint_answers_as_the_same_world_in_memory(store, turtle, texts, graph):
    remote, local = sed.load(store.holding(turtle, graph)), sed.load(turtle=turtle)
    for text in texts.split("|"):
        assert remote.interpret(text).to_dict() == local.interpret(text).to_dict(), text
    assert remote.query("(all ?x (room ?x))") == local.query("(all ?x (room ?x))")
    assert remote.inspect().nouns[:3] == local.inspect().nouns[:3]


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


def test_only_the_command_line_can_name_an_endpoint(mock, enquire, tmp_path):
    reached = []
    address = mock(reached.append)
    (tmp_path / "s.toml").write_text(f'world = "{address}"')
    requests = "".join(json.dumps({"text": "Open it.", "scenario": each}) + "\n" for each in (address, "s.toml"))
    statuses = [json.loads(line)["status"] for line in enquire("batch", stdin=requests).stdout.splitlines()]
    assert (statuses, reached) == (["failed", "failed"], [])
