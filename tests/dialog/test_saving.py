"""What is written, what is never written over, and what comes back."""

import os
import pickle
import stat
import subprocess
import sys

import pytest
from support import PREFIXES, ROOT, filling

import sed

pytestmark = pytest.mark.slow

WORLD = PREFIXES + ":b1 a :Block ; :in :box1 . :b2 a :Block . :box1 a :Box ."
posix = pytest.mark.skipif(os.name != "posix", reason="needs modes, links and limits")


@pytest.fixture
def folder(tmp_path, empty):
    (tmp_path / "mine.ttl").write_text(WORLD)
    (tmp_path / "trees.conllu").write_text(empty.interpret("Eat the fish with a fork.").to_conllu())
    (tmp_path / "marked.txt").write_text("eat fish with fork verb\n")
    (tmp_path / "own.model").write_bytes((ROOT / "tests" / "cases" / "format-1.model").read_bytes())
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        "interpret Stop. --svg mine.ttl",
        "learn marked.txt -o marked.txt",
        "learn marked.txt --model own.model -o own.model",
        "reattach trees.conllu -o mine.ttl",
        "tune trees.conllu --write-scores own.model",
        "tune trees.conllu --write-marked trees.conllu",
        "tune trees.conllu --graph trees.conllu",
    ],
)
def test_no_command_writes_over_an_input_or_another_kind_of_file(enquire, folder, command):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = enquire(*command.split())
    assert (done.returncode, "is left as it is" in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_each_kind_of_file_may_replace_its_like(folder, empty):
    for _ in range(2):
        sed.learn(folder / "marked.txt", output=folder / "own.model", afresh=True)
        sed.tune(folder / "trees.conllu", write_scores=folder / "s", write_marked=folder / "m")
        sed.OutputFile(folder / "d", "drawing").write(empty.interpret("Stop.").to_svg())
        sed.OutputFile(folder / "t", "treebank").write((folder / "trees.conllu").read_text())
    assert sed.load(model=folder / "own.model", scores=folder / "s").interpret("Stop.").status == "ok"


def test_saving_in_a_chat(enquire, folder):
    lines = ["/save mine.ttl", '/save "~/my chat.json"', r"/load ~/my\ chat.json", "/save ann's chat", "/save 'a b'"]
    done = enquire("chat", "-w", "mine.ttl", stdin="\n".join(lines), HOME=str(folder), SED_CACHE=str(folder / "cache"))
    refusal, *others = done.stdout.splitlines()
    assert ("is not a conversation" in refusal, (folder / "mine.ttl").read_text()) == (True, WORLD)
    assert [each.split()[0] for each in others] == ["Saved", "Loaded", "Saved", "Saved"]
    assert {"my chat.json", "ann's chat", "a b"} <= set(os.listdir(folder))


@posix
def test_a_rewrite_keeps_the_mode_and_follows_a_link(tmp_path, empty):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    sed.Conversation(empty).save(real)
    real.chmod(0o640)
    link.symlink_to(real)
    sed.Conversation(empty.told("There is a box.")).save(link)
    assert (link.is_symlink(), stat.S_IMODE(real.stat().st_mode), "box" in real.read_text()) == (True, 0o640, True)


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    end = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    sed.OutputFile(tmp_path / "pipe", "drawing").write("<svg/>")
    assert os.read(end, 99) == b"<svg/>"
    os.close(end)


@posix
def test_a_draft_is_cleared_once_its_run_is_dead(tmp_path, empty):
    stalling = "import os, sed; os.fsync = lambda _: input('.'); sed.OutputFile('chat.json', None).write('x')"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", stalling], cwd=tmp_path, **pipes) as run:
        run.stdout.read(1)
        sed.Conversation(empty).save(tmp_path / "chat.json")
        assert len(os.listdir(tmp_path)) == 2
        run.kill()
    sed.Conversation(empty).save(tmp_path / "chat.json")
    assert os.listdir(tmp_path) == ["chat.json"]


def test_windows_1252_is_read_with_a_warning_everywhere(enquire, folder):
    def saved(name, text):
        (folder / name).write_bytes(text.encode("cp1252"))
        return name

    saved("w.ttl", PREFIXES + ':a a :Mug ; :colour "écru" .')
    scenario = sed.load(scenario=folder / saved("s.toml", 'description = "Café"\nworld = "w.ttl"'))
    assert (scenario.description, [each.code for each in scenario.notices]) == ("Café", ["encoding"] * 2)
    assert filling(scenario.interpret("Wash the écru mug.")) == {"a"}
    trees = saved("t.conllu", (folder / "trees.conllu").read_text().replace("fish", "pâté"))
    for command in (
        ("replay", saved("a.dialog", "# café\n> There is a box.")),
        ("reattach", trees, "-o", trees),
        ("batch", saved("r.jsonl", '{"text": "Open the café."}')),
    ):
        done = enquire(*command)
        assert (done.returncode, done.stderr.count("Windows-1252"), "UserWarning" in done.stderr) == (0, 1, False)
    assert "pâté".encode("cp1252") in (folder / trees).read_bytes()


def test_damaged_utf_8_is_not_taken_for_windows_1252(tmp_path):
    (tmp_path / "w.csv").write_bytes("name\ncafé\nrosé\n".encode() + b"na\xc3")
    with pytest.raises(sed.SedError, match=r"w\.csv:4: this is not UTF-8"):
        sed.load(tmp_path / "w.csv")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_running_out_of_memory_is_no_bug(tmp_path):
    with (tmp_path / "big.nt").open("wb") as file:
        file.truncate(1 << 30)
    limited = "import resource, sed.cli; resource.setrlimit(resource.RLIMIT_AS, (1 << 29, 1 << 29)); sed.cli.main()"
    command = [sys.executable, "-c", limited, "interpret", "Stop.", "-w", tmp_path / "big.nt"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "not enough memory" in done.stderr, "bug" in done.stderr) == (2, True, False)


def test_a_pickled_scenario_needs_none_of_its_files(folder):
    (folder / "terms.csv").write_text("term\nzorp wheel")
    options = {"words": folder / "terms.csv", "model": folder / "own.model", "confidence": 0.5}
    first = sed.load(folder / "mine.ttl", **options).told("There is a zorp wheel.")
    packed = pickle.dumps(first)
    for path in folder.iterdir():
        path.unlink()
    second = pickle.loads(packed)
    for text in ("Paint the block in the box.", "Turn it.", "Frob the wug near the dax."):
        assert second.interpret(text).to_dict() == first.interpret(text).to_dict()
    with pytest.raises(sed.SedError, match="not a stored scenario"):
        sed.Scenario.from_bytes(first.to_bytes()[:-9])


SPAWNING = """
import multiprocessing, spacy

if __name__ == "__main__":
    multiprocessing.set_start_method("spawn")
    nlp = spacy.load("stored")
    parts = {"pos": ["VERB", "DET", "NOUN"], "heads": [0, 2, 0], "deps": ["ROOT", "det", "dobj"]}
    docs = [spacy.tokens.Doc(nlp.vocab, words=["Open", "the", noun], **parts) for noun in ("box", "jar")]
    print(*(doc[2]._.referents[0] for doc in nlp.pipe(docs, n_process=2, batch_size=1)))
"""


def test_the_spacy_component_takes_its_world_to_disk_and_to_other_processes(folder):
    nlp = pytest.importorskip("spacy").blank("en")
    desk = nlp.add_pipe("enquiry_desk", config={"worlds": [str(folder / "mine.ttl")]})
    desk.scenario = desk.scenario.with_facts(turtle="<urn:t:jar1> a <urn:t:Jar> .")
    nlp.to_disk(folder / "stored")
    (folder / "mine.ttl").unlink()
    (folder / "run.py").write_text(SPAWNING)
    done = subprocess.run([sys.executable, "run.py"], cwd=folder, capture_output=True, text=True, timeout=100)
    assert done.stdout.split() == ["urn:t:box1", "urn:t:jar1"], done.stderr
    with pytest.raises(sed.SedError, match="cannot read this file"):
        _ = nlp.add_pipe("enquiry_desk", "other", config={"worlds": [str(folder / "mine.ttl")]}).scenario
