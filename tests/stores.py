"""Real triple stores for the tests, each started on loopback and stopped afterwards."""

import http.client
import shutil
import socket
import subprocess
import sysconfig
import time
from contextlib import contextmanager

import pyoxigraph as ox

# The limit on rows is that of the settings that Virtuoso comes with. The others are its defaults.
VIRTUOSO_INI = """
[Database]
DatabaseFile = store.db
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 4
[SPARQL]
ResultSetMaxRows = 10000
"""


def free_ports(count):
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


@contextmanager
def running(command, ports, folder=None):
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 60
            for port in ports:
                while not is_listening(port):
                    assert process.poll() is None and time.monotonic() < deadline, f"{command[0]} did not start"
                    time.sleep(0.05)
            yield
        finally:
            process.kill()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Oxigraph:
    def __init__(self):
        (self.port,) = free_ports(1)
        self.address = f"http://127.0.0.1:{self.port}/query"

    def started(self):
        program = shutil.which("oxigraph", path=sysconfig.get_path("scripts"))
        return running([program, "serve", "--bind", f"127.0.0.1:{self.port}"], [self.port])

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


class Virtuoso:
    def __init__(self, folder):
        self.folder = folder
        self.port, self.sql_port = free_ports(2)
        self.address = f"http://127.0.0.1:{self.port}/sparql"

    def started(self):
        (self.folder / "virtuoso.ini").write_text(VIRTUOSO_INI.format(port=self.port, sql_port=self.sql_port))
        return running(["virtuoso-t", "+foreground"], [self.port, self.sql_port], self.folder)

    def holding(self, turtle):
        # Its own reader of Turtle is not what is being tested. "dba" is the account that a new database has.
        ox.serialize(ox.parse(turtle, ox.RdfFormat.TURTLE), self.folder / "world.nt", ox.RdfFormat.N_TRIPLES)
        sql = "SPARQL CLEAR GRAPH <urn:t:g>; DB.DBA.TTLP(file_to_string_output('world.nt'), '', 'urn:t:g');"
        command = ["isql-vt", f"127.0.0.1:{self.sql_port}", "dba", "dba", f"exec={sql}"]
        assert subprocess.run(command, capture_output=True, timeout=60, check=True).stderr == b""
        return self.address
