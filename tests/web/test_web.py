"""The API and the page, on servers that the tests start on loopback."""

import gzip
import http.client
import json
import re
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlsplit
from urllib.request import urlopen
from xml.etree import ElementTree

import pandas
import pytest
from browsing import Page, serving
from support import PREFIXES, ROOT

import sed

pytestmark = pytest.mark.slow

PUT = "Put the block in the box on the table."
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def address():
    with serving() as found:
        yield found


@pytest.fixture(scope="module")
def call(address):
    def request(path, body=None, method="POST", **headers):
        is_file = isinstance(body, bytes)
        headers["Content-Type"] = "application/octet-stream" if is_file else "application/json"
        connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
        connection.request(method, path, body if is_file or body is None else json.dumps(body), headers)
        response = connection.getresponse()
        data = response.read()
        connection.close()
        return response.status, json.loads(data or "null")

    return request


def opened(call, **request):
    return f"/api/conversations/{call('/api/conversations', request)[1]['id']}"


def test_a_result_is_that_of_batch(call, enquire):
    requests = [
        {"id": "a", "text": PUT, "scenario": "both-ways", "answers": [1]},
        {"id": 2, "quadruple": ["see", "man", "with", "hat"], "world": PREFIXES + ":m a :Man ; :with [ a :Hat ] ."},
        {"id": None, "text": "Mary saw a man in the park.", "policy": "ask"},
    ]
    lines = enquire("batch", stdin="\n".join(map(json.dumps, requests))).stdout.splitlines()
    assert [call("/api/interpret", each) for each in requests] == [(200, json.loads(line)) for line in lines]


def test_openapi_describes_every_field_of_a_result(call):
    description = call("/openapi.json", method="GET")[1]
    result = call(opened(call, scenario="shrdlu") + "/say", {"text": "Pick up the red cube."})[1]
    assert result.keys() <= description["components"]["schemas"]["Shown"]["properties"].keys()
    manual = (ROOT / "docs" / "serving.md").read_text()
    assert [path for path in description["paths"] if path + "`" not in manual] == []


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "elsewhere.invalid"}, 400),
        ({"Host": "elsewhere.invalid@localhost"}, 400),
        ({"Origin": "http://elsewhere.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:5", "Origin": "http://localhost:5"}, 200),
    ],
)
def test_host_and_origin_are_checked(call, headers, status):
    assert call("/api/interpret", {"text": "Stop."}, **headers)[0] == status


@pytest.mark.parametrize(
    ("path", "body", "status", "code"),
    [
        ("/api/interpret", {"text": PUT, "scenario": str(ROOT / "scenarios" / "flat")}, 400, "unknown-scenario"),
        ("/api/conversations", {"world": str(ROOT / "scenarios" / "flat" / "world.ttl")}, 400, "bad-world"),
        ("/api/conversations", {"words": ["own.lex"]}, 400, "bad-request"),
        ("/api/interpret", {"text": "a" * 2001}, 400, "bad-request"),
        ("/api/interpret", {}, 400, "bad-request"),
        ("/api/interpret", b"{", 400, "bad-request"),
        ("/api/interpret", {"text": "Stop.", "answers": [1]}, 400, "no-question"),
        ("/api/conversations/nobody/say", {"text": PUT}, 404, "unknown-conversation"),
        ("/api/conversations/from-file", b"not a world", 400, "bad-world"),
        ("/api/conversations/from-file", gzip.compress(b" " * (1 << 20), mtime=0) * 129, 413, "too-long"),
        ("/api/conversations/from-file?name=a&name=b", b"name", 400, "bad-request"),
        ("/api/conversations", b" " * ((8 << 20) + 1), 413, "too-long"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_request_is_refused_with_its_cause(call, path, body, status, code):
    found, answer = call(path, body)
    assert (found, answer["error"]["code"], "/tmp" in answer["error"]["message"]) == (status, code, False)


def test_fifty_clients_at_once_get_what_each_would_alone(call):
    def client(number):
        scenario, texts = [
            (
                "shrdlu",
                ["Put the red cube in the box.", "Grasp the pyramid.", str(number % 3 + 1), "What are you holding?"],
            ),
            (
                "flat",
                [f"There are {number % 5 + 2} vases in the office.", "How many vases are there?", "Dim the lamp."],
            ),
        ][number % 2]
        path = opened(call, scenario=scenario)
        return [call(path + "/say", {"text": text}) for text in texts]

    with ThreadPoolExecutor(50) as pool:
        together = list(pool.map(client, range(50)))
    assert together == list(map(client, range(50)))
    assert {status for answers in together for status, _ in answers} == {200}


def test_a_told_world_is_exported(call):
    chat = opened(call)
    call(chat + "/say", {"text": "Every vase is fragile."})
    status, body = call(chat + "/export?format=nt", method="GET")
    assert (status, "shacl#SPARQLRule" in body["text"], body["warnings"]) == (200, True, [])
    assert call(chat + "/export?format=doc", method="GET")[0] == 400


def test_conversations_are_bounded_in_number_and_size(call):
    idle, busy = opened(call), opened(call)
    for _ in range(200):
        opened(call)
        call(busy + "/undo")
    assert [call(path + "/undo")[0] for path in (idle, busy)] == [404, 200]
    assert [call(busy + "/facts", {"add": "# " + "x" * (6 << 20)})[0] for _ in range(2)] == [200, 413]
    assert (call(busy, method="DELETE")[0], call(busy + "/undo")[0]) == (204, 404)


def test_a_long_answer_is_cut_short_for_the_page_but_whole_in_found_and_as_csv(call, address):
    path = opened(call, world=PREFIXES + "".join(f":jug{n} a :Jug ." for n in range(520)))
    result = call(path + "/say", {"text": "List the jugs."})[1]
    assert (len(result["found"]), len(result["report"]["rows"]), result["rows_omitted"]) == (520, 500, 20)
    with urlopen(address + path[1:] + "/answer.csv") as response:
        assert len(response.read().splitlines()) == 521


def test_a_large_world_is_cut_down_to_what_is_touched():
    rooms = "".join(f":room{n} a :Room . :lamp{n} a :Lamp ; :in :room{n} ." for n in range(100))
    view = sed.load(turtle=PREFIXES + rooms).view(["urn:t:lamp77"])
    assert [(each.label, each.relation, each.holder) for each in view.items] == [
        ("lamp77", "in", "urn:t:room77"),
        ("room77", "", None),
    ]
    assert not view.is_whole


def test_the_steps_of_a_plan_come_to_its_moves():
    result = sed.load(scenario="shrdlu").interpret("Put the red cube in the box.")
    assert [each.to == "hand" for each in result.steps] == [True, False, True, False]
    assert {each.entity: each.to for each in result.steps} == {each.entity: each.to for each in result.moves}


def test_the_arc_picture(enquire, tmp_path):
    assert enquire("interpret", PUT, "-s", "block-in-box", "--svg", "a.svg").stdout.startswith("ok")
    assert (tmp_path / "a.svg").read_text() == (ROOT / "docs" / "arcs.svg").read_text()
    picture = ElementTree.fromstring(enquire("interpret", "Open the <b>&\x01 box on it", "--svg").stdout)
    assert "<b>&" in "".join(picture.itertext())


def test_a_port_that_is_taken_is_named(address, enquire):
    done = enquire("serve", "--port", urlsplit(address).port)
    assert (done.returncode, "cannot listen here" in done.stderr) == (2, True)


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromedriver"):
        pytest.skip("the page is tested in Chromium, with chromedriver")
    with Page() as page:
        yield page


@pytest.fixture
def page(browser, address):
    browser.sized(1280, 900)
    browser.visit(address)
    yield browser
    assert [each for each in browser.get_log("browser") if "status of 400" not in each["message"]] == []


def test_the_first_thing_to_try_changes_the_reading(page):
    first = ["in the box → Put", "on the table → box"]
    assert (page.texts("#cascades h3"), len(page.texts("#arcs .chosen")), len(page.texts(".rejected"))) == (first, 2, 2)
    page.press("#switches :nth-child(2)")
    assert page.texts("#cascades h3") == ["in the box → block", "on the table → Put"]
    assert page.texts(".thing.lit > b") == ["block1", "box2", "table"]
    page.press("#switches :nth-child(3)")
    assert page.texts("#status") == ["tied: a best guess"]
    page.press(".options :nth-child(2)")
    assert (page.texts("#status"), page.texts("#cascades h3")) == (["understood"], first)
    page.press("#undo")
    assert page.texts("[aria-pressed=true]") == ["The block is in a box"]


def test_facts_are_added_and_removed(page):
    page.press("summary")
    page.press("[aria-label='Remove box1 on table']")
    assert page.texts("#status") == ["not understood"]
    page.one("#value").send_keys("box2\n")
    page.settled()
    assert page.texts("#cascades h3")[0] == "in the box → block"


def test_the_world_grows_as_it_is_told(page):
    page.press("option[value=village]")
    page.say("There is a lantern in the mill.")
    assert "lantern" in page.texts("#told td")[0]
    assert any("lantern" in each for each in page.texts(".thing.lit > b"))


def test_blocks_move_and_a_question_has_buttons(page):
    def corners():
        return page.execute_script("return document.querySelector('[data-entity$=b5] polygon').getAttribute('points')")

    page.press("option[value=shrdlu]")
    before = corners()
    page.say("Grasp the pyramid.")
    page.press(f".options :nth-child({page.texts('.options button').index('the red pyramid') + 1})")
    page.until(lambda: page.texts("#picture .moving"))
    page.until(lambda: not page.texts("#picture .moving"))
    assert (page.texts("#log li")[-1], len(page.texts("#picture .hand")), corners() != before) == ("OK.", 1, True)
    assert page.texts("[data-entity$=b5] .lit")


def test_a_command_shows_its_effects_and_the_change_until_it_is_undone(page):
    page.press("option[value=flat]")
    assert (page.texts("#effects th")[-1], page.texts(".changed")) == ("would be set to", [])
    page.press("#examples :first-child")
    assert (page.texts("#effects td"), page.texts("#effects th")[-1]) == (["lamp1", "state", "on"], "set to")
    assert page.texts("[title$=lamp1] small") == ["black, on", "state → on"]
    page.press("#undo")
    assert page.texts("[title$=lamp1] small") == ["black"]
    page.say("Switch on the radio in five minutes.")
    assert (page.texts("#effects td")[-1], page.texts(".changed")) == ("in five minutes", [])
    page.say("Switch off everything in the bedroom except the heater.")
    assert page.texts(".thing.lit > b") == ["lamp2"]
    page.say("Switch on the radio twice.")
    assert (page.texts("#status"), page.texts("#effects td")) == (["not all understood"], [])


def test_an_answer_is_shown_and_its_things_are_lit(page):
    page.press("option[value=harbour]")
    page.say("How many boats are at each pier?")
    assert page.texts("#answer tr > *") == ["pier", "count", "Market Pier", "2", "North Pier", "2", "South Pier", "3"]
    page.say("Who owns the longest boat?")
    assert (page.texts("#answer"), page.texts(".thing.lit > b")) == (["Tomas Okafor."], ["Tomas Okafor"])
    assert page.texts("#grounds li") == ["Solveig owned by Tomas Okafor", "Solveig length 24"]


def test_a_file_is_opened_and_its_labels_stay_text(page, tmp_path):
    (tmp_path / "w.ttl").write_text(PREFIXES + f":a a :Jug ; rdfs:label '{MARKUP}' ; :on :t . :t a :Tray .")
    page.one("#file").send_keys(str(tmp_path / "w.ttl"))
    page.until(lambda: MARKUP in page.texts(".thing b"))
    for text in ("What is on the tray?", MARKUP):
        page.say(text)
    assert (page.texts("main img"), page.title, page.texts(".said")[-1]) == ([], "Semantic Enquiry Desk", MARKUP)
    (tmp_path / "bad.ttl").write_text("\nno world")
    page.one("#file").send_keys(str(tmp_path / "bad.ttl"))
    page.until(
        lambda: page.one("#trouble").text.startswith("Could not open bad.ttl. What you see is still w.ttl. bad.ttl:2:")
    )
    page.say("What is on the tray?")
    assert page.texts("#source, #scenario :checked") == ["w.ttl", "w.ttl"]
    assert page.texts("#log .error") == ["Could not open bad.ttl. What you see is still w.ttl."]


LAMPS = [{"name": "Arco", "room": "hall", "price": 30.0}, {"name": "Tiffany", "room": "den", "price": 1 / 3}]


def write_lamps(path):
    frame = pandas.DataFrame(LAMPS)
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as database:
            frame.to_sql("lamps", database, index=False)
    elif path.suffix in (".json", ".jsonl"):
        frame.to_json(path, orient="records", lines=path.suffix == ".jsonl")
    elif path.suffix in (".xlsx", ".parquet"):
        {".xlsx": frame.to_excel, ".parquet": frame.to_parquet}[path.suffix](path, index=False)
    else:
        frame.to_csv(path, index=False, sep="\t" if path.suffix == ".tsv" else ",")
    return path


def open_files(page, *paths):
    page.one("#file").send_keys("\n".join(map(str, paths)))
    page.until(lambda: page.texts("#source")[0].startswith(paths[0].name))
    page.settled()


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "tsv", "xlsx", "json", "jsonl", "parquet", "sqlite"])
def test_every_format_opens_with_its_columns_and_questions_that_work(page, tmp_path, suffix):
    open_files(page, write_lamps(tmp_path / f"lamps.{suffix}"))
    assert page.texts("#tables summary")[0].endswith(": 2 rows (lamps)")
    assert {"name", "the row's name", "price", "number"} <= set(page.texts("#tables td"))
    questions = page.texts("#examples button")
    assert len(questions) >= 3
    page.press(f"#examples :nth-child({questions.index('Which lamp has the highest price?') + 1})")
    assert page.texts(".reply") == ["Arco."]


def test_several_files_are_one_world(page, tmp_path):
    (tmp_path / "rooms.csv").write_text("name,area\nhall,9\nden,20")
    open_files(page, write_lamps(tmp_path / "lamps.csv"), tmp_path / "rooms.csv")
    page.say("Which lamp is in the largest room?")
    assert (page.texts(".reply"), len(page.texts("#tables summary"))) == (["Tiffany."], 2)


def test_a_table_of_numbers_is_rounded_drawn_and_offered_whole(page, tmp_path):
    open_files(page, write_lamps(tmp_path / "lamps.csv"))
    page.say("What is the price of each lamp?")
    assert page.texts("#answer td") == ["Arco", "30", "Tiffany", "0.333"]
    widths = [float(each.get_attribute("width")) for each in page.find_elements("css selector", ".chart rect")]
    assert (page.texts(".chart .value"), round(widths[0] / widths[1])) == (["30", "0.333"], 90)
    page.execute_cdp_cmd("Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.one("#csv").click()
    page.until((tmp_path / "answer.csv").exists)
    assert (tmp_path / "answer.csv").read_text().splitlines()[1:] == ["Arco,30", f"Tiffany,{1 / 3}"]
    page.say("What is the average price?")
    assert page.texts(".reply")[-1] == page.texts("#answer")[0] == "15.17."
    assert "price" in page.texts("#paraphrase p")[0]


def test_a_long_series_is_drawn_as_a_line(page, tmp_path):
    rows = (f"{2000 + n // 2},{n}" for n in range(30))
    (tmp_path / "harvests.csv").write_text("\n".join(["year,weight", *rows]))
    open_files(page, tmp_path / "harvests.csv")
    page.say("What is the total weight for each year?")
    points = [each.split(",") for each in page.one(".chart polyline").get_attribute("points").split()]
    heights = [float(y) for _, y in points]
    assert (len(heights), heights) == (15, sorted(heights, reverse=True))
    assert page.texts(".chart text") == ["1", "57", "2000", "2014"]


def test_nobody_is_sent_to_a_terminal(page, tmp_path):
    open_files(page, write_lamps(tmp_path / "lamps.csv"))
    for text in ("What is the zorble of each lamp?", "Set the zorble of Arco to 5."):
        page.say(text)
    (tmp_path / "w.jsonld").write_text('{"@context": "urn:t:context", "@id": "urn:t:a"}')
    page.one("#file").send_keys(str(tmp_path / "w.jsonld"))
    page.until(lambda: page.one("#trouble").text)
    assert not re.search(r"enquire |--\w", page.one("body").text)


def test_a_files_name_is_never_a_path(call):
    status, answer = call("/api/conversations/from-file?name=..%2F..%2Fjugs.csv", b"size,colour\n1,red")
    assert (status, answer["tables"][0]["place"], answer["tables"][0]["kind"]) == (201, "jugs.csv", "jugs")


def test_the_keyboard_the_themes_and_a_narrow_screen(page, address):
    page.one("body").send_keys("/")
    page.switch_to.active_element.send_keys("Where is the block?\n")
    page.settled()
    assert page.texts(".said") == ["Where is the block?"]
    light = page.one("body").value_of_css_property("background-color")
    page.press("#theme")
    assert page.one("body").value_of_css_property("background-color") != light
    page.sized(360, 700)
    page.press("option[value=flat]")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 360
    fetched = page.execute_script("return performance.getEntriesByType('resource').map(each => each.name)")
    assert {name.startswith(address) for name in fetched} == {True}
