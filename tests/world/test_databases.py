import gzip
import re
import sqlite3
from contextlib import closing

import pytest

import sed

MAPPING = """
@base <http://example.org/club/> .
<member/id=1> a <member> ; <member#id> 1 ; <member#first_name> "Ann" ; <member#LName> "Lee" ; <member#age> 30 .
<member/id=2> a <member> ; <member#id> 2 ; <member#first_name> "Bo" ; <member#LName> "Ray" ; <member#age> 40 .
<fines/id=7> a <fines> ; <fines#id> 7 ; <fines#amount> 5 ; <fines#member_id> 2 ; <fines#ref-member_id> <member/id=2> .
<fines/id=8> a <fines> ; <fines#id> 8 ; <fines#amount> 9 ; <fines#member_id> 1 ; <fines#ref-member_id> <member/id=1> .
"""


def test_the_rows_of_a_direct_mapping_are_shown_by_name_or_else_by_key():
    club = sed.load(turtle=MAPPING)
    assert club.interpret("Which member is the oldest?").report().rows == (("Bo Ray",),)
    report = club.interpret("Which fine has the highest amount?").report()
    assert (report.text, report.rows) == ("Fine 8.", ((8,),))


SCHEMA = """
CREATE TABLE member(id INTEGER PRIMARY KEY, first_name TEXT, LName TEXT, age INT);
CREATE TABLE fines(id INTEGER PRIMARY KEY, amount INT, member_id TEXT REFERENCES Member);
INSERT INTO member VALUES (1, 'Ann', 'Lee', 30), (2, 'Bo', 'Ray', 40);
INSERT INTO fines VALUES (7, 5, 2), (8, 9, 1);
"""
SPORTS = """
CREATE TABLE sport(code TEXT PRIMARY KEY, sname TEXT, since DATE, fee REAL, logo BLOB);
CREATE TABLE plays(sport_code REFERENCES sport(code), member_id REFERENCES member(id));
CREATE VIEW elders AS SELECT * FROM member WHERE age > 35;
INSERT INTO sport VALUES ('g 1', 'Golf', '2020-01-31', 2.5, x'00');
INSERT INTO plays VALUES ('g 1', 2), ('g 1', NULL);
"""


def database(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


def facts(scenario):
    return {" ".join(re.sub(r"\S*club/|\S*(schema|syntax-ns)#", "", e) for e in triple) for triple in scenario.graph()}


def test_a_database_is_its_direct_mapping(tmp_path):
    path = database(tmp_path / "club.sqlite", SCHEMA)
    assert facts(sed.load(path)) == facts(sed.load(turtle=MAPPING))
    (tmp_path / "club.db.gz").write_bytes(gzip.compress(path.read_bytes()))
    assert facts(sed.load(tmp_path / "club.db.gz")) == facts(sed.load(path))


def test_keys_are_links_and_a_table_of_pairs_is_a_relation(tmp_path):
    club = sed.load(database(tmp_path / "club.sqlite", SCHEMA + SPORTS))
    assert {
        "member/id=2 relation:plays sport/code=g%201",
        "sport/code=g%201 label Golf",
        "sport/code=g%201 sport#since 2020-01-31",
        "fines#ref-member_id label member",
    } <= facts(club)
    assert club.interpret("Which members play Golf?").report().rows == (("Bo Ray",),)
    assert sorted(each.code for each in club.notices) == ["column-skipped", "sheet-skipped"]


def test_a_database_is_only_read(tmp_path):
    path = database(tmp_path / "club?.sqlite", "PRAGMA journal_mode = WAL;" + SCHEMA)
    before = path.read_bytes()
    assert [(each.kind, each.rows) for each in sed.load(path).tables] == [("fines", 2), ("member", 2)]
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])
    path.write_bytes(before[:5000])
    with pytest.raises(sed.SedError, match="this SQLite database cannot be read"):
        sed.load(path)
