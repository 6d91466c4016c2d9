"""The checker with no glossary, domain model or config: what it parses, what it reports, and what it offers."""

import http.server
import json
import threading

import pytest
from support import PREFIXES, ROOT

import sed

pytestmark = pytest.mark.slow

LEVER = "Fasten the assembly with the lever."


@pytest.fixture(scope="module")
def checker(empty):
    return sed.Checker(empty)


def outline(filler):
    """A frame's words, each with what depends on it in brackets."""
    if isinstance(filler, sed.Quality):
        return filler.quality
    own = [each.quality for each in getattr(filler, "qualities", ())]
    inner = " ".join(own + [f"{each.relation} {outline(each.filler)}".strip() for each in filler.roles])
    head = filler.noun if isinstance(filler, sed.Thing) else "not " * (filler.polarity == "negative") + filler.verb
    return f"{head}({inner})" if inner else head or "_"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Verify that the red LED turns off.", "verify(turn off(led(red)))"),
        ("Verify that the lamp is on and that the fan is off.", "verify(be(lamp on and be(fan off)))"),
        ("If not, replace the fuse.", "replace(if not fuse)"),
        ("If it does not, replace the fuse.", "replace(if does(not it) fuse)"),
        ("Walk slowly so as to not spill the oil.", "walk(slowly to not spill(oil))"),
        ("After removing and cleaning the filter, close the lid.", "close(after remove(_ and clean(filter)) lid)"),
        (
            "Close the valve if the pump leaks or unless the tank is full.",
            "close(valve if leak(pump or_unless be(tank full)))",
        ),
        ("Open printer.cfg with an editor.", "open(printer.cfg with editor)"),
        ("Run `make -j 4` twice.", "run(make -j 4 twice)"),
        ("Back up the files before the next scheduled meeting.", "back up(file before meeting(next scheduled))"),
        ("Issue the command, solder the wires and mount the cover.", "issue(command); solder(wire); mount(cover)"),
        ("Set the switch on the rear panel to off.", "set(switch(on panel(rear)) to off)"),
        ("Press Add to save the new contact card.", "press(add to save(card(new contact)))"),
        ("Press the + button and then press Ctrl+S.", "press(button(+)); press(ctrl+s)"),
        ("Always add the --dry-run option before you start.", "add(option(--dry-run) before start(you) always)"),
        ("Open ~/.toolrc and set the flag for pump.0.speed.", "open(~/.toolrc); set(flag(for pump.0.speed))"),
        ("Inspect the upper seal of the valve and ring.", "inspect(seal(upper of valve(and ring)))"),
    ],
)
def test_instructions_parse(empty, text, meaning):
    result = empty.interpret(text)
    found = "; ".join(map(outline, result.meaning))
    assert (result.status != "failed", found) == (True, meaning)


def test_a_strained_parse_is_not_ok(empty):
    result = empty.interpret("The gasket under the old housing near the rear pump cover.")
    assert (result.status, result.parser) == ("failed", "partial")


@pytest.mark.parametrize(
    ("text", "code", "rewrites"),
    [
        (
            "Remove the bolt from the bracket and clean it.",
            "pronoun",
            [f"Remove the bolt from the bracket and clean the {each}." for each in ("bolt", "bracket")],
        ),
        ("- Lift the motor off the frame.\n- Paint it.", "pronoun", ["Paint the motor.", "Paint the frame."]),
        (
            "Connect the `A-1` hose to the valve and check its seal.",
            "pronoun",
            [f"Connect the `A-1` hose to the valve and check the seal of the {it}." for it in ("`A-1` hose", "valve")],
        ),
        (
            LEVER,
            "ambiguous-attachment",
            ["Use the lever in order to fasten the assembly.", "Fasten the assembly that has the lever."],
        ),
        (
            "Mary saw a man with a telescope.",
            "ambiguous-attachment",
            ["With a telescope, Mary saw a man.", "Mary saw a man that has a telescope."],
        ),
        # To put the phrase first, or to "use" the lever, would take it out from under the "not".
        (
            "Do not fasten the assembly with the lever.",
            "ambiguous-attachment",
            ["Do not fasten the assembly that has the lever."],
        ),
        (
            "Put the block in the box on the table.",
            "ambiguous-attachment",
            ["Put the block in the box that is on the table.", "Put the block that is in the box on the table."],
        ),
        (
            "Clean the cover of the pump and the filter.",
            "ambiguous-attachment",
            ["Clean the filter and the cover of the pump.", "Clean the cover of the pump and the cover of the filter."],
        ),
        ("If the lamp is on, remove the cover of the pump that leaks.", "ambiguous-relative", []),
        (
            "Replace old belts and pulleys.",
            "ambiguous-scope",
            ["Replace old belts and old pulleys.", "Replace pulleys and old belts."],
        ),
        (
            "Replace the bolts and the nuts that are damaged.",
            "ambiguous-scope",
            [
                "Replace the bolts that are damaged and the nuts that are damaged.",
                "Replace the nuts that are damaged, and the bolts.",
            ],
        ),
        ("Install a washer and a nut or a clip.", "ambiguous-scope", []),
        ("Do not open the valve and start the pump.", "ambiguous-scope", []),
        ("Do not heat and stir the mixture.", "ambiguous-scope", []),
        ("All the valves must not be open.", "ambiguous-scope", []),
        ("Only clean the lens with alcohol.", "ambiguous-scope", []),
        ("Replace the nozzle or clean the tip and restart the printer.", "ambiguous-scope", []),
        (
            "Stop the heater and open the vent if the alarm sounds.",
            "ambiguous-scope",
            [
                "Stop the heater if the alarm sounds. Open the vent if the alarm sounds.",
                "Stop the heater. Open the vent if the alarm sounds.",
            ],
        ),
        (
            "Grease the rear axle and bearings.",
            "ambiguous-scope",
            ["Grease the rear axle and rear bearings.", "Grease the bearings and the rear axle."],
        ),
        (
            "Tie the boat to the buoy and paint it.",
            "pronoun",
            [f"Tie the boat to the buoy and paint the {it}." for it in ("boat", "buoy")],
        ),
        ("The motor drives the pump. Oil it daily.", "pronoun", ["Oil the motor daily.", "Oil the pump daily."]),
        ("Put the fan on the rack. Clean this daily.", "pronoun", ["Clean the fan daily.", "Clean the rack daily."]),
        (
            "Copy the script to the **Old Jobs** folder and rename it.",
            "pronoun",
            [
                f"Copy the script to the **Old Jobs** folder and rename the {it}."
                for it in ("script", "**Old Jobs** folder")
            ],
        ),
        ("Tell the operator to stop the line after the test.", "ambiguous-attachment", []),
        (
            "Stop the processes using the port.",
            "ambiguous-attachment",
            ["Use the port in order to stop the processes.", "Stop the processes that are using the port."],
        ),
        (
            "Charge the battery in the camera.",
            "ambiguous-attachment",
            ["In the camera, charge the battery.", "Charge the battery that is in the camera."],
        ),
        ("Turn and pull the knob.", "conjoined-verbs", ["Turn the knob. Pull the knob.", "Turn. Pull the knob."]),
    ],
)
def test_what_can_be_misread_is_reported_with_rewrites_that_keep_its_meaning(checker, text, code, rewrites):
    (finding,) = checker.check(text, syntax="markdown")
    assert (finding.code, list(finding.rewrites)) == (code, rewrites)


@pytest.mark.parametrize(
    "text", [LEVER, "Put the block in the box on the table.", "Remove the bolt from the bracket and clean it."]
)
def test_a_plain_ambiguity_is_an_error(checker, text):
    assert [each.severity for each in checker.check(text)] == ["error"]


@pytest.mark.parametrize(
    "text",
    [
        "Put the pump on the bench. It is important to drain the tank first.",
        "If the pin sticks, use a pen to push it back.",
        "Remove the screws from the cover and keep them.",
        "Put the bolt in the box and tighten it.",
        "Give the operator the drill and ask him to charge it.",
        "Tighten the bolt with the wrench.",
        "Replace the fuse with the spare fuse.",
        "Remove and inspect the filter.",
        "Remove the bolts of the cover that are loose.",
        "Install a washer and either a nut or a clip.",
        "Set `it` to 0.5 in docs/setup.cfg (e.g. with the XQZ tool), and restart the M4-X unit.",
        "Spare parts (optional):",
        "To drain the tank of the rear pump before the winter comes:",
        "A cable to connect the pump to the control panel.",
        "The pump may — even after a long rest — fail to start.",
        "If the pump has a filter, clean it.",
        "Push the plug into the socket until it clicks.",
        "Pull the pin out of the hinge and set it aside.",
        "If the switch on the panel is off, turn it on.",
        "Check the belt and replace the pulley if it is worn.",
        "Cut the wire with the side cutters.",
        "Soak the bucket and the adapter in disinfectant.",
        "Use the supplied screws and washers.",
        "Save a backup on your computer so that you can edit it.",
        "Type the name and press Enter or click Save.",
        "You can use external speakers or headphones.",
        "Move or resize the window.",
        "Press the button for the display that you want to change.",
        "Connect the monitor to your computer and test it.",
        "Unmount the preconfigured disk.",
    ],
)
def test_what_a_reader_will_get_right_is_not_reported(checker, text):
    assert checker.check(text) == ()


@pytest.mark.parametrize(
    ("elsewhere", "text"),
    [
        ("The left assembly has a lever.", LEVER),
        ("Use the lever.", LEVER),
        ("The box is on the table.", "Put the block in the box on the table."),
        ("Order new timing belts. Store the timing belts.", "Inspect timing belts and pulleys."),
        ("Clean the bolt. Clean the bolt again.", "Remove the bolt from the bracket and clean it."),
    ],
)
def test_the_document_is_its_own_world(checker, elsewhere, text):
    assert [len(checker.check(each)) for each in (text, f"{elsewhere}\n\n{text}")] == [1, 0]


@pytest.mark.parametrize("text", ["When you of the lid close the, it to opens.", "The pump it of that leaks under."])
def test_what_is_no_sentence_does_not_pass_for_an_item_of_a_list(checker, text):
    assert [each.code for each in checker.check(text)] == ["no-parse"]


def test_a_list_that_a_clause_interrupts_is_still_decided(empty):
    text = "Take the cup and the pan and the pot and the box that you put the lid of the jar and the tin on."
    assert empty.interpret(text).attachments


def test_a_pronoun_is_never_given_the_tool_that_acts_on_it(empty):
    (finding,) = sed.Checker(empty, strict=True).check("If the pin sticks, use a pen to push it back.")
    assert finding.rewrites == ("If the pin sticks, use a pen to push the pin back.",)


def headings(done):
    return [line.split("]")[0] for line in done.stdout.splitlines()]


def test_our_own_failures_are_only_counted_unless_they_are_asked_for(enquire, tmp_path):
    (tmp_path / "a.md").write_text("Clean the zorbulator. Dry the zorbulators. Box the on put it the.")
    (tmp_path / "b.md").write_text("Oil the zorbulator.")
    done = enquire("check", ".")
    assert (done.returncode, headings(done)) == (0, ["0 errors, 0 notes, 1 sentence not parsed"])
    assert json.loads(enquire("check", ".", "--json").stdout) == {"findings": [], "unread": [], "unparsed": 1}
    assert headings(enquire("check", ".", "--unparsed", "--unknown-words")) == [
        "a.md:1:11: note [unknown-word",
        "a.md:1:62: note [no-parse",
        "0 errors, 2 notes, 1 sentence not parsed",
    ]
    assert enquire("check", ".", "--strict").returncode == 1


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Tighten the brakcet.", ["bracket"]),
        ("Measure the temprature.", ["temperature"]),
        ("Clean the pump. Dry the pumpp.", ["pump"]),
        ("Mount the toolhead.", []),
        ("Oil the zorbulator.", []),
        ("Fit the brakcet. Turn the brakcet. Lock the brakcet.", []),
    ],
)
def test_an_unknown_word_is_noted_if_it_looks_like_a_slip(checker, text, meant):
    assert [each.message.split('"')[3] for each in checker.check(text) if each.code == "unknown-word"] == meant


MIXED = "Press the button on the front panel. Remove the bolt from the bracket and clean it."


def test_the_sensitivity_moves_the_threshold_and_no_probability(empty):
    found = [sed.Checker(empty, sensitivity=each).check(MIXED) for each in (0, 0.7, 1)]
    none, usual, every = ({(it.start, it.probability, it.severity) for it in each} for each in found)
    assert none == set() < usual < every
    assert usual == {each for each in every if each[1] >= 0.3}
    assert all((probability >= 0.5) == (severity == "error") for _, probability, severity in every)


@pytest.mark.parametrize("sensitivity", [-0.1, 2, float("nan"), "high", True])
def test_a_sensitivity_out_of_range_is_refused(empty, sensitivity):
    with pytest.raises(sed.SedError, match="from 0 to 1"):
        sed.Checker(empty, sensitivity=sensitivity)


def test_findings_can_be_ranked_and_a_config_may_set_the_sensitivity(enquire, tmp_path):
    (tmp_path / "a.txt").write_text(MIXED)
    (tmp_path / "enquire.toml").write_text("strict = false\nsensitivity = 1")
    ranked = json.loads(enquire("check", "a.txt", "--json", "--ranked").stdout)["findings"]
    chances = [each["probability"] for each in ranked]
    assert (ranked[0]["code"], len(ranked) > 1, chances) == ("pronoun", True, sorted(chances, reverse=True))
    assert enquire("check", "a.txt", "--sensitivity", "0").stdout.strip() == "0 errors, 0 notes"
    (tmp_path / "enquire.toml").write_text("sensitivity = 7")
    assert '"sensitivity" is no setting' in enquire("check", "a.txt").stderr


def test_this_may_sum_up_either_of_two_things(checker):
    text = "Edit the file and restart the host. Then flash the board and list the ports. Repeat these steps later."
    (finding,) = checker.check(text)
    assert (finding.code, finding.readings) == (
        "pronoun",
        ('it may mean "flash the board"', 'it may mean "list the ports"'),
    )


def test_a_phrase_that_may_belong_to_code_has_no_tags(empty):
    text = "Issue the `reset all=1` in the console for the `main unit` with care."
    findings = sed.Checker(empty, sensitivity=1).check(text, syntax="markdown")
    assert () in {each.tags for each in findings if each.code == "ambiguous-attachment"}


def test_a_glossary_a_domain_model_or_a_config_makes_a_check_strict(enquire, tmp_path):
    (tmp_path / "a.txt").write_text("Stop the engine. Clean it.")
    (tmp_path / "w.ttl").write_text(PREFIXES + ":e a :Engine .")
    (tmp_path / "terms.csv").write_text("term\nengine")
    (tmp_path / "on.toml").write_text("format = 1")
    (tmp_path / "off.toml").write_text('strict = false\nwords = ["terms.csv"]')
    strict = ("-w w.ttl", "--glossary terms.csv", "--config on.toml")
    lenient = ("", "--config off.toml", "--glossary terms.csv --no-strict")
    assert [enquire("check", "a.txt", *each.split()).returncode for each in strict + lenient] == [1, 1, 1, 0, 0, 0]


KINDS = """---
title: {0}
---
# {0}

> [!WARNING]
> {0}

- [x] {0}

| Step | Action |
| --- | --- |
| a \\| b | {0} |

!!! note "Take care"

    {0}

        {0}

:::tip
{0}
:::

```{{warning}}
{0}
```

Stop.[^1]

[^1]: {0}

<div><img src="a.png"><p>{0}<pre>{0}</pre></div>
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_tables_html_and_admonitions_are_checked_and_code_is_not(checker, newline):
    text = KINDS.format(LEVER).replace("\n", newline)
    findings = checker.check(text, syntax="markdown")
    assert [each.line for each in findings] == [4, 7, 9, 13, 17, 22, 26, 31, 33]
    assert {(text[each.start : each.end], each.sentence) for each in findings} == {("with", LEVER)}


def test_sarif_doubles_braces_and_gives_the_severities_in_force(enquire, tmp_path):
    (tmp_path / "a.md").write_text("Fasten the assembly with the {0} lever.")
    (run,) = json.loads(enquire("check", "a.md", "--format", "sarif").stdout)["runs"]
    assert run["results"][0]["message"]["text"].startswith('what "with the {{0}} lever" belongs to')
    levels = {each["id"]: each["defaultConfiguration"]["level"] for each in run["tool"]["driver"]["rules"]}
    assert (levels["no-parse"], levels["pronoun"]) == ("note", "error")


def test_a_folder_with_nothing_to_check_says_so(enquire):
    assert "has nothing to check" in enquire("check", ".").stderr


def test_the_pre_commit_hook_runs_the_check(enquire, tmp_path):
    lines = (ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8").splitlines()
    program, *arguments = next(line for line in lines if "entry:" in line).split()[1:]
    (tmp_path / "a.md").write_text(LEVER)
    assert (program, enquire(*arguments, "a.md").returncode) == ("enquire", 1)


class EmptyStore(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.asked.append(self.path)
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = json.dumps({"head": {"vars": []}, "results": {"bindings": []}, "boolean": False}).encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/sparql-results+json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_POST

    def log_message(self, *arguments):
        """Nothing is logged."""


def test_a_config_may_name_an_endpoint_as_its_world(enquire, tmp_path):
    (tmp_path / "a.txt").write_text("Stop the engine.")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), EmptyStore) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        (tmp_path / "enquire.toml").write_text(f'world = ["http://127.0.0.1:{server.server_port}/sparql"]')
        done = enquire("check", "a.txt")
        server.shutdown()
    assert (done.stdout.strip(), server.asked[0].startswith("/sparql")) == ("0 errors, 0 notes", True)
