"""JSON, JSON Lines, Parquet and data frames, and the formats that are refused by name."""

import datetime
import gzip
import io
import json
import sys
import zipfile

import pandas
import pytest

import sed

TENTS = [
    {"name": "Ridge", "sleeps": 2, "maker": {"name": "Arvo", "country": "Finland"}, "tags": ["light", "green"]},
    {"name": "Dome", "sleeps": 4, "maker": {"name": "Bask", "country": "Chile"}, "tags": ["green"]},
    {"name": "Tunnel", "sleeps": None, "maker": {"name": "Bask", "country": "Chile"}, "tags": []},
]


def facts(scenario):
    names = ((str(node).rpartition(":")[2].rpartition("#")[2] for node in triple) for triple in scenario.graph())
    return {" ".join(each) for each in names}


@pytest.fixture
def loaded(tmp_path):
    def load(name, data):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return sed.load(tmp_path / name)

    return load


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("tents.json", json.dumps(TENTS, indent=2)),
        ("tents.jsonl", "\n".join(map(json.dumps, TENTS))),
        ("tents.jsonl.gz", gzip.compress("\r\n".join(map(json.dumps, TENTS)).encode(), mtime=0)),
        ("export", json.dumps({"tents": TENTS})),
        ("tents.json", json.dumps({"response": {"data": TENTS}})),
        ("tents.json", json.dumps({each["name"]: {k: v for k, v in each.items() if k != "name"} for each in TENTS})),
        ("tents.parquet", pandas.DataFrame(TENTS).to_parquet()),
    ],
    ids=range(7),
)
def test_records_are_things_and_so_are_the_named_records_within_them(loaded, name, data):
    scenario = loaded(name, data)
    assert {"ridge type tents", "dome sleeps 4", "ridge tags light", "tunnel maker bask"} <= facts(scenario)
    assert [(each.kind, each.rows) for each in scenario.tables] == [("tents", 3), ("maker", 2)]
    assert scenario.interpret("Which tents are light?").found == ("urn:sed:table:ridge",)
    assert scenario.notices == ()


@pytest.mark.parametrize(
    "data",
    [
        {"name": ["a", "b"], "size": [1.25, 3]},
        {"name": {"0": "a", "1": "b"}, "size": {"0": 1.25, "1": 3}},
        {"columns": ["name", "size"], "data": [["a", 1.25], ["b", 3]]},
        [["name", "size"], ["a", 1.25], ["b", 3]],
        {"features": [{"properties": {"name": "a", "size": 1.25}}, {"properties": {"name": "b", "size": 3}}]},
    ],
)
def test_the_other_shapes_of_a_table_in_json(loaded, data):
    assert {"a size 1.25", "b size 3"} <= facts(loaded("boxes.json", json.dumps(data)))


def test_an_inner_record_with_no_name_is_part_of_its_owner_unless_it_is_one_of_a_list(loaded):
    order = {"id": 7, "address": {"city": "Oslo"}, "lines": [{"qty": 2}, {"qty": 2}], "route": [[1, 2]]}
    scenario = loaded("orders.json", json.dumps([order]))
    assert {"7 address_city Oslo", "7 lines line_1", "7 lines line_2", "line_2 qty 2"} <= facts(scenario)
    assert [each.code for each in scenario.notices] == ["column-skipped"]


def test_bad_json_is_refused_with_its_place(loaded):
    with pytest.raises(sed.SedError, match=r"a\.jsonl:2:10: expecting value"):
        loaded("a.jsonl", '{"name": "a"}\n{"name": }')
    with pytest.raises(sed.SedError, match="20 levels deep"):
        loaded("a.json", '[{"a":' * 3000 + "1" + "}]" * 3000)


def test_a_data_frame():
    frame = pandas.DataFrame(
        {
            "weight": pandas.array([0.1, None], dtype="float32"),
            "bought": [datetime.datetime(2024, 1, 31), pandas.NaT],
            "colour": pandas.Categorical(["red", "blue"]),
            "legs": pandas.array([1, 0], dtype="Int64"),
        },
        index=["a", "b"],
    )
    frame.attrs["name"] = "lamps"
    scenario = sed.load(frame)
    assert {"a weight 0.1", "a bought 2024-01-31", "b legs 0", "b type lamps"} <= facts(scenario)
    assert not any(each.startswith(("b weight", "b bought")) for each in facts(scenario))
    assert scenario.interpret("Which lamp is blue?").found == ("urn:sed:table:b",)


def test_parquet_without_its_extra_says_what_to_install(loaded, monkeypatch):
    data = pandas.DataFrame(TENTS).to_parquet()
    with pytest.raises(sed.SedError, match="not a sound Parquet file"):
        loaded("cut.parquet", data[:-20])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(sed.SedError) as error:
        loaded("tents.parquet", data)
    assert (error.value.code, "[tables]" in error.value.hint) == ("missing-extra", True)


def archive(**parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as file:
        for name, text in parts.items():
            file.writestr(name, text)
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "called"),
    [
        ("tents.yaml", "- name: Ridge\n  sleeps: 2\n", "YAML"),
        ("tents", "tents:\n  - name: Ridge\n", "YAML"),
        ("tents.toml", '[[tent]]\nname = "Ridge"\n', "TOML"),
        ("dump.sql", "CREATE TABLE tent(id, name);\n", "SQL"),
        ("tents.xml", "<tents><tent name='Ridge'/></tents>", "XML that is not RDF"),
        ("tents.csv", b"%PDF-1.7\n", "a PDF document"),
        ("tents.png", b"\x89PNG\r\n\x1a\n", "a picture"),
        ("tents.ods", archive(mimetype="application/vnd.oasis.opendocument.spreadsheet"), "an OpenDocument spread"),
        ("tents.docx", archive(**{"word/document.xml": ""}), "a Word document"),
        ("tents.zip", archive(**{"tents.csv": "name"}), "a zip archive"),
        ("tents.log", "We have two tents.\nOne is green.\n", "text with neither RDF nor a table"),
        ("tents.feather", b"ARROW1\0\0", "an Arrow or Feather file"),
    ],
    ids=range(12),
)
def test_any_other_format_is_refused_by_its_name(loaded, name, data, called):
    with pytest.raises(sed.SedError, match=f"this is {called}") as error:
        loaded(name, data)
    assert "Mend" not in error.value.hint
