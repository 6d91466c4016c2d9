import datetime
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, filling

import sed
from sed.scenario import context_of

FAULTS = ROOT / "tests" / "cases" / "faults"
EXPECTED = [line.split("\t") for line in (FAULTS / "tables" / "expected.tsv").read_text("utf-8").splitlines()]


@pytest.fixture
def table(tmp_path):
    """Load a text as things.csv, and others under their own names."""

    def load(text="", **others):
        files = {name: each for name, each in ({"things": text} | others).items() if each}
        for name, each in files.items():
            (tmp_path / f"{name}.csv").write_text(each, encoding="utf-8")
        return sed.load(*(tmp_path / f"{name}.csv" for name in files))

    return load


def shown(node):
    """A thing as <name>, text in quotes, and any other value with its datatype."""
    if not hasattr(node, "datatype"):
        return f"<{re.split('[:#]', node)[-1]}>"
    return f"{node}:{re.split('[:#]', node.datatype)[-1]}" if node.datatype else f'"{node}"'


def stated(scenario):
    return [triple for triple in scenario.graph() if not triple[1].startswith("urn:sed:layout:")]


def facts(scenario):
    return {" ".join(shown(node) for node in triple).replace("<", "").replace(">", "") for triple in stated(scenario)}


def things(scenario):
    return sorted(each.split()[0] for each in facts(scenario) if each.split()[1] == "label")


def warned(scenario):
    return [each.code for each in scenario.notices]


def reply(scenario, text):
    return sed.Conversation(scenario).say(text).reply


def column(table, header, cells, separator=","):
    rows = [
        f'name{separator}"{header}"',
        *(f'r{n}{separator}"{c.replace(chr(34), chr(34) * 2)}"' for n, c in enumerate(cells)),
    ]
    return table("\n".join(rows))


def values(scenario):
    return " ".join(each.split(" ", 2)[2] for each in sorted(facts(scenario)) if re.match(r"r\d+ (?!label)", each))


@pytest.mark.parametrize(("name", "question", "pattern"), EXPECTED, ids=[each[0] for each in EXPECTED])
def test_tables_as_people_write_them(name, question, pattern):
    scenario = sed.load(FAULTS / "tables" / name)
    assert re.search(pattern, reply(scenario, question).lower())
    assert warned(scenario) == ["encoding"] * name.startswith("windows")


@pytest.mark.parametrize(
    ("header", "cells", "numbers", "stated"),
    [
        ("price", "1,200.50|30|1,300", "1200.5 30 1300", ""),
        ("price", "1.200,50|1.300|2,5", "1200.5 1300 2.5", ""),
        ("price", "1 200,50|1\u202f300|1'400.5|12,34,567", "1200.5 1300 1400.5 1234567", ""),
        ("balance", "-5|(1,200.00)|\u22123|7-|+2|.5|1.5e3", "-5 -1200 -3 -7 2 0.5 1500", ""),
        ("price", "$1,200|$ 5|-$3|USD 7|8|$1.2k|$2 million", "1200 5 -3 7 8 1200 2000000", 'price unit "USD"'),
        ("price", "12,50 €|€3|4,-", "12.5 3 4", 'price unit "EUR"'),
        ("Price (CAD)", "$5|6", "5 6", 'price unit "CAD"'),
        ("Price £", "5|50p", "5 0.5", 'price unit "GBP"'),
        ("weight", "900 g|2 kg|3KG|1 lb", "0.9 2 3 0.45359237", 'weight unit "kg"'),
        ("Weight [g]", "900|2 kilos", "900 2000", 'weight unit "g"'),
        ("weight_kg", "1|0", "1 0", 'weight unit "kg"'),
        ("Height in cm", "180|5 ft 10 in|6'1\"|1/2 m", "180 177.8 185.42 50", 'height unit "cm"'),
        ("Area (sq ft)", "10|1 m²", "10 10.7639104167", 'area unit "ft²"'),
        ("temperature", "20 °C|21°C|212 F", "20 21 100", 'temperature unit "°C"'),
        ("runtime", "1 h 30 min|45 mins|2 hours", "1.5 0.75 2", 'runtime unit "h"'),
        ("battery", "25%|100 %|7.5%", "25 100 7.5", 'battery unit "%"'),
        ("quantity", "1|0|N/A|-|?", "1 0", ""),
    ],
)
def test_amounts(table, header, cells, numbers, stated):
    scenario = column(table, header, cells.split("|"))
    datatype = "decimal" if "." in numbers else "integer"
    assert values(scenario) == " ".join(f"{each}:{datatype}" for each in numbers.split())
    assert [each for each in facts(scenario) if " unit " in each] == [stated] * bool(stated)
    assert warned(scenario) == []


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("dimmable", "Y|n|Yes", "true:boolean false:boolean true:boolean"),
        ("lit", "1|0", "true:boolean false:boolean"),
        ("Open?", "1|1", "true:boolean true:boolean"),
        ("on", "1|0", "true:boolean false:boolean"),
        ("in stock", "x||✓", "true:boolean true:boolean"),
        ("bedrooms", "1|0", "1:integer 0:integer"),
        ("sex", "F|F", '"F" "F"'),
        ("facing", "N|S", '"N" "S"'),
        ("country", "NO|NA|SE", '"NO" "NA" "SE"'),
        ("serial", "007|120", '"007" 120:token'),
        ("reach", "+440201234567|+440207654321", "+440201234567:token +440207654321:token"),
        ("Zip code", "90210|10001", "90210:token 10001:token"),
        ("phone calls", "12|7", "12:integer 7:integer"),
        ("month", "01|12", "1:integer 12:integer"),
        ("gold", "1|0", "1:integer 0:integer"),
        ("cups sold", "1|0", "1:integer 0:integer"),
        ("town", "None|Turin|N/A", '"None" "Turin"'),
        ("weight", "None|5", "5:integer"),
        ("crowd", "120[3]|45*|7†|c. 30|~9", "120:integer 45:integer 7:integer 30:integer 9:integer"),
        ("kickoff", "7:30 pm|12 a.m.|14:05", "19.5:timeOfDay 0:timeOfDay 14.083333:timeOfDay"),
        ("time", "1:48.64|59.9|1:00:02", "108.64:duration 59.9:duration 3602:duration"),
        ("hours worked", "8:30|7:05", "30600:duration 25500:duration"),
        ("finish", "1st|T22nd|3", "1:ordinal 22:ordinal 3:ordinal"),
        ("rank", "1|=2|T2", "1:integer 2:integer 2:integer"),
        ("screen", "4K|8K", '"4K" "8K"'),
        ("firmware", "1.2.10|2.10.11", '"1.2.10" "2.10.11"'),
        ("room", "101|N/A", "101"),
        ("bought", "31/01/2024|02/03/24", "2024-01-31:date 2024-03-02:date"),
        ("bought", "1/31/2024|2/3/2024", "2024-01-31:date 2024-02-03:date"),
        ("bought (mm/dd/yyyy)", "2/3/2024", "2024-02-03:date"),
        ("bought", "2.3.2024|2024/3/4|5-Mar-24|Wed, March 6th, 2024", " ".join(f"2024-03-0{d}:date" for d in "2456")),
        ("bought", "March 2020|5 Feb 2021", "2020-03:gYearMonth 2021-02-05:date"),
        ("seen", "2024-03-02 1:05 PM|2024-03-02", "2024-03-02T13:05:00:dateTime 2024-03-02T00:00:00:dateTime"),
        ("colour", "Red and Green|blue/white", '"Green" "Red" "blue" "white"'),
        ("in", "den; hall", "den hall"),
        ("maker", "Smith, John|Acme, Inc.", '"Smith, John" "Acme, Inc."'),
        ("notes", "old, dusty", '"old, dusty"'),
    ],
)
def test_a_column_has_the_type_of_all_its_cells(table, header, cells, expected):
    scenario = column(table, header, cells.split("|"))
    assert (values(scenario), warned(scenario)) == (expected, [])


@pytest.mark.parametrize(
    ("header", "cells", "expected", "message"),
    [
        ("size", "30|1,200", "30:integer 1200:integer", 'cell B3: "1,200" is read as 1200'),
        ("price", "5|ask us", '5:integer "ask us"', 'cell B3: "ask us" is not a number'),
        ("price", "$5|$6|€30", '"$5" "$6" "€30"', 'cell B4: "€30" cannot be converted to USD'),
        ("due date", "45322", "2024-01-31:date", 'cell B2: "45322" is taken for'),
        ("bought", "01/02/2024", '"01/02/2024"', 'cell B2: "01/02/2024" could be 2024-02-01 or 2024-01-02'),
        ("bought", "2024-02-03|2024-02-30", '2024-02-03:date "2024-02-30"', 'cell B3: "2024-02-30" is not a date'),
    ],
)
def test_doubt_is_a_warning_that_names_the_cell(table, header, cells, expected, message):
    scenario = column(table, header, cells.split("|"))
    assert values(scenario) == expected
    assert [message in each.message for each in scenario.notices] == [True]


@pytest.mark.parametrize(
    ("text", "fact", "message"),
    [
        ("name;size\na;1,234", "a size 1.234:decimal", 'cell B2: "1,234" is read as 1.234'),
        ("name;size\na;2,5\nb;2.5\nc;1.234", "c size 1.234:token", 'cell B4: "1.234" could be'),
        ("name,weight\na,900 g\nb,2 kg\nc,5", "c weight 5:token", '"5" has no unit, where others have g or kg'),
        ("name,charge\na,25%\nb,0.5", "b charge 0.5:token", 'cell B3: "0.5" has no unit'),
        ("name,type,in\nbed,bed,den\nbed,bed,hall\ncup,cup,bed", 'cup in "bed"', '"bed" could be the thing at'),
        ("a1,lamp,3\na2,lamp,4", "a1 column_3 3:integer", "things.csv:1: this row is like those under it"),
        ('name,type\na,"lamp\nb,box', "b type box", "things.csv:2: the quotes in this row do not pair up"),
        ('name,motto\na,"say \\"hi\\""\nb,go', 'a motto "say "hi""', "the quotes in this row do not pair up"),
        ("name,size,Size\na,1,2", "a size_2 2:integer", 'so this one is called "Size 2"'),
        ("name,size\na,1\nb,2,,oops", 'b column_4 "oops"', 'cell D3: "oops" is under no header'),
        ("name,size\na,1\nb,2\n* measured by hand", "b size 2:integer", '"* measured by hand" is taken for a note'),
        ("name,size\na,1\nb,:\n\nNotes\n1. These are rough.", "a size 1:integer", '"Notes" is taken for a note'),
        ("name,a,b\nc,1,2\nOut of use,Out of use,Out of use\nd,3,4", "d b 4:integer", "is taken for a note"),
        ("Year,Winner,Year,Winner\n1990,Ann,1992,Cy\n1991,Bo,,", "cy year 1992:integer", "come more than once"),
    ],
)
def test_what_a_person_can_read_is_never_refused(table, text, fact, message):
    scenario = table(text)
    assert fact in facts(scenario)
    assert [(message in each.message, bool(each.hint)) for each in scenario.notices] == [(True, True)]


def test_one_column_shows_what_the_marks_of_another_mean(table):
    found = facts(table("name;width;price;made;sold\na;2,5;1.200;31/1/2020;2/3/2024"))
    assert {"a price 1200:integer", "a sold 2024-03-02:date"} <= found


@pytest.mark.parametrize(
    "text",
    [
        "Stock list\nExported:,2024-03-02\n\nItem,Category,Where,Weight\na,lamp,den,2\nb,lamp,hall,3",
        "sep=;\nProduct Name;Product Type;Location;Weight\na;lamp;den;2\nb;lamp;hall;3",
        "# Made by hand, with care, at home\nname,type,in,weight\na,lamp,den,2\nb,lamp,hall,3",
        "#,Label,Kind,Room,Weight\n1,a,lamp,den,2\n2,b,lamp,hall,3\nTotal,,,,5",
        "Description,type,Area,weight\na,lamp,den,2\nb,lamp,hall,3\nTOTAL:,2 lamps,,5",
        "Unnamed: 0,name,type,in,weight\n7,a,lamp,den,2\n3,b,lamp,hall,3",
        ",type,in,weight\na,lamp,den,2\nb,lamp,hall,3",
        ",,\n,name,type,in,weight\n,a,lamp,den,2\n,Den total,,,2\n,name,type,in,weight\n,b,lamp,hall,3\n,Sum,,,5",
        "name,type,in,weight\n,,,kg\na,lamp,den,2\nb,lamp,hall,3000 g",
        "name,type,in,weight,unit\na,lamp,den,900,g\nb,lamp,hall,3,kg",
        "| name | type | in | weight |\n| --- | --- | --- | --- |\n| a | lamp | den | 2 |\n| b | lamp | hall | 3 |",
        '"name" , "type","in",weight\n"a" ,lamp,den,2\n"b",lamp,"hall" ,3',
        "```csv\nname,type,in,weight\na\0,lamp,\uff44\uff45\uff4e,2\nb,lamp,hall,\uff13\n```",
        "Bezeichnung,type,in,weight\na,lamp,den,2\nb,lamp,hall,3",
    ],
)
def test_the_things_are_found_whatever_is_around_them(table, text):
    scenario = table(text)
    assert (things(scenario), warned(scenario)) == (["a", "b"], [])
    assert filling(scenario.interpret("Dim the heaviest lamp.")) == {"b"}
    assert filling(scenario.interpret("Dim the lamp in the den.")) == {"a"}


def test_a_thing_may_be_called_like_a_total(table):
    assert things(table(films="title,year\n1984,1956\nTotal Recall,1990")) == ["1984", "total_recall"]
    assert things(table("name,type\nShell,company\nTotal,company")) == ["shell", "total"]


def test_a_total_by_any_name_is_known_by_its_sum(table):
    scenario = table("Nr.;name;Preis\n1;a;1.299,00 €\n2;b;89,90 €\n;Summe;1.388,90 €")
    assert (things(scenario), warned(scenario)) == (["a", "b"], ["row-skipped"])
    scenario = table("name,price\na,1\nb,2\nc,4\nd,7")
    assert (things(scenario), warned(scenario)) == (["a", "b", "c", "d"], ["total-kept"])


@pytest.mark.parametrize(
    ("rows", "kept"),
    [
        ("a,10|b,10|,20|c,20", 4),
        ("a,10|b,10|,20", 3),
        ("a,12|b,31|c,4|,47", 3),
        ("a,121|b,34|,155|c,1|d,8", 4),
        ("Total,15|a,7|b,8", 2),
        ("Good,4|Average,9|Poor,2", 3),
        ("a,4|b,9|Total,13|Average,6.5", 2),
    ],
)
def test_a_row_is_a_total_only_if_it_says_so_or_chance_could_not_explain_it(table, rows, kept):
    assert table("name,weight\n" + rows.replace("|", "\n")).tables[0].rows == kept


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("result", "W 3-1|L 5–2", {'r0 result "W 3-1"', 'r0 result_outcome "win"', "r1 result_scored 2:integer"}),
        ("score", "0 – 2|1:1", {"r0 score_right_figure 2:integer", "r1 score_margin 0:integer"}),
        ("record", "11-3|2-9", {"r0 record_wins 11:integer", "r1 record_losses 9:integer"}),
        ("season", "1999–00|2004|2010–", {"r0 season_end 2000:integer", "r2 season_start 2010:integer"}),
        ("age", "10 to 19|20-29", {'r1 age "20-29"', "r0 age_end 19:integer"}),
        ("crowd", "120 (sold out)|45", {"r0 crowd 120:integer", 'r0 crowd_remark "sold out"'}),
    ],
)
def test_a_score_or_a_range_keeps_its_text_and_gives_its_parts(table, header, cells, expected):
    assert expected <= facts(column(table, header, cells.split("|")))


def test_a_long_header_can_be_said_by_its_chief_words(table):
    scenario = table(towns='name,"Land area (km2, 2011)","Life expectancy at birth, total (years)"\na,5,70\nb,9,60')
    assert reply(scenario, "What is the life expectancy of b?").startswith("60")
    assert reply(scenario, "What is the total land area of the towns?") == "14 km²."


def test_columns_may_be_lined_up_with_spaces(tmp_path):
    (tmp_path / "towns.txt").write_text("# Made up\ntown      area\nOld Ford    12\nNewby        7\n")
    assert {"old_ford area 12:integer", "newby area 7:integer"} <= facts(sed.load(tmp_path / "towns.txt"))


def test_a_header_may_be_in_two_tiers(table):
    found = facts(table("Team,Men,,Women,\n,Gold,Silver,Gold,Silver\na,5,2,3,4"))
    assert {"a men_silver 2:integer", "a women_gold 3:integer"} <= found


@pytest.mark.parametrize("header", ["variety", "name", "id", "product"])
def test_a_column_of_repeated_values_names_no_rows(table, header):
    scenario = table(trees=f"{header},yield\nCox,40\nCox,60\nGala,20\nGala,20")
    assert {f'tree_1 {header} "Cox"', "tree_4 yield 20:integer"} <= facts(scenario)
    assert scenario.interpret("How many trees are there?").found == (4,)


def test_a_table_tells_how_it_was_understood(table):
    (summary,) = table(lamps="Name,Room,Weight (kg),Lit\na,den,2,yes\nb,hall,900 g,no").tables
    assert (summary.kind, summary.rows) == ("lamps", 2)
    assert [(each.name, each.sort, each.unit, each.examples) for each in summary.columns] == [
        ("Name", "name", "", ("a", "b")),
        ("Room", "link", "", ("den", "hall")),
        ("Weight", "number", "kg", ("2", "0.9")),
        ("Lit", "truth", "", ("true", "false")),
    ]


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("name,size\n" + "a,1\n" * 2_000_100, "2,000,000 rows"),
        (",".join(f"c{n}" for n in range(2001)), "2,000 columns"),
        ("name,size\na," + "x" * 140_000, "131,072 characters in a cell"),
        ('name,size\na,"' + "x\n" * 70_000 + '"', "131,072 characters in a cell"),
    ],
    ids=["rows", "columns", "cell", "lines"],
)
def test_a_table_past_a_limit_is_refused(table, text, limit):
    with pytest.raises(sed.SedError, match=f"past the limit of {limit}"):
        table(text)


def test_what_is_left_out_on_a_guess_is_named(table):
    scenario = table("name,type,weight\na,lamp,2\n,,7\nb,lamp,3\n\nSource: the attic")
    assert (things(scenario), scenario.tables[0].rows) == (["a", "b"], 3)
    assert [re.search(r"csv:(\d)", each.message)[1] for each in scenario.notices] == ["6"]
    assert warned(table("a1,lamp,den\na2,lamp,hall")) == ["header-guessed"]


def test_the_file_or_the_names_header_gives_the_kind(table):
    assert reply(table(**{"Our lamps 2024": "name,colour\na,red"}), "What colour is the lamp?") == "Red."
    assert filling(table("Planet,Mass\nMars,6\nEarth,60").interpret("Find the heaviest planet.")) == {"earth"}
    assert 'ann_lee label "Ann Lee"' in facts(table("First name,Last name,Age\nAnn,Lee,30"))
    assert {"lamp_1 type lamp", "lamp_2 in hall"} <= facts(table("type,in\nlamp,den\nlamp,hall"))


def test_a_table_that_is_plain_keeps_its_iris(table):
    graph = stated(table("id,name,type,in,Made by,x\nL 1,Desk lamp,Reading lamp,r1,Acme,2\nr1,Den,room,,,"))
    assert {
        (str(p), str(o)) for s, p, o in graph if str(s) == "urn:sed:table:l_1" and "label" not in p and "#type" not in p
    } == {("urn:sed:table:column:in", "urn:sed:table:r1"), ("urn:sed:table:column:made_by", "Acme"), ("urn:sed:x", "2")}
    assert "urn:sed:table:class:reading_lamp" in [str(value) for _, _, value in graph]


def test_rows_keep_their_order(table):
    scenario = table("name,room\nzed,den\nabe,hall")
    found = scenario.graph().query("SELECT ?row { ?row <urn:sed:layout:position> ?at } ORDER BY ?at")
    assert [shown(each.row) for each in found] == ["<zed>", "<abe>"]
    position = context_of(scenario).world.position
    assert [position(f"urn:sed:table:{name}") for name in ("zed", "abe", "den")] == [1, 2, None]


def test_a_cell_finds_a_row_by_its_id_or_its_name(table):
    staff = "Staff ID,Name,Manager,Helps\n7,Ann,,Bo and Cy\n8,Bo,7,Ann.\n9,Cy,7,Ann"
    assert {"bo manager ann", "ann helps bo", "ann helps cy", "bo helps ann"} <= facts(table(staff))


def test_namesakes_are_apart_and_one_id_is_one_thing(table):
    assert things(table("name,type\nchair,chair\nchair,chair\nchair 2,chair")) == ["chair", "chair_2", "chair_3"]
    assert things(table("name,type,colour\na,lamp,\na,,red")) == ["a"]
    repeated = table("id,name,colour\n1,a,red\n1,a,blue\n1,b,red")
    assert (things(repeated), warned(repeated)) == (["1", "1_2"], ["repeated-id"])


def test_tables_refer_to_one_another_and_share_their_units(table):
    scenario = table(
        lamps="id,name,room_id,weight (g)\n1,Tiffany,2,900\n2,Arco,1,1500",
        rooms="id,name\n1,Den\n2,Hall",
        boxes="name,in,Weight (kg)\ncrate,Hall,2",
        colours="name,colour\ncrate,red",
    )
    assert reply(scenario, "Where is Tiffany?").endswith("Hall.")
    assert {"crate weight 2000:integer", 'weight unit "g"', 'crate colour "red"', "crate in 2_2"} <= facts(scenario)


def test_a_table_that_is_added_takes_the_units_of_the_world(table, tmp_path):
    (tmp_path / "more.csv").write_text("name,weight,price\nb,900 g,€4", encoding="utf-8")
    scenario = table("name,weight,price\na,2 kg,$3").with_facts(tmp_path / "more.csv")
    assert {"b weight 0.9:decimal", "b price_eur 4:integer"} <= facts(scenario)
    assert warned(scenario) == ["mixed-units"]


CELLS = "name|id|type|in|Weight (kg)|room id|unit|total|#|a|b|1|0|1,200|2,5|$3|4 kg|g|5%|1/2/2024|Y|N/A|a, b|||é|9e99"
CELLS += '|3rd|1:02|7 pm|W 3-1|1990-|None|12*|007|+12345678901|Total|2020|(3)|"|-|0.0|-0'


@given(st.lists(st.lists(st.sampled_from(CELLS.split("|")), max_size=4), max_size=6))
def test_any_cells_load(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(";".join(row) for row in [["name", "in", "price", "type"], *rows]), encoding="utf-8")
    assert facts(sed.load(path)) == facts(sed.load(path))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def test_a_workbook(tmp_path):
    path = tmp_path / "house.xlsx"
    book = workbook(
        path,
        Cover=[["Kept by the caretaker"]],
        Lamps=[
            ["Our lamps"],
            [],
            ["Name", "Room", "Price", "Charge", "Weight", "Bought", "Lit", "Spare"],
            ["a", "Den", 1200.5, 0.07, 1.234, datetime.date(2024, 1, 2), True, "=1+1"],
            ["b", None, 0.1 + 0.2, 1, 2, datetime.date(2024, 2, 1), False, "#DIV/0!"],
        ],
        Rooms=[["ID", "Name"], [1, "Den"]],
        Old=[["Name"], ["c"]],
    )
    for letter, form in zip("CDE", ("[$€-407]#,##0.00", "0%", '0.0 "kg"'), strict=True):
        for cell in book["Lamps"][letter]:
            cell.number_format = form
    book["Lamps"].merge_cells("B4:B5")
    book["Old"].sheet_state = "hidden"
    book.save(path)
    scenario = sed.load(tmp_path)
    assert {
        *("a price 1200.5:decimal", "b price 0.3:decimal", 'price unit "EUR"', "a charge 7:integer", 'charge unit "%"'),
        *("a weight 1.234:decimal", 'weight unit "kg"', "a bought 2024-01-02:date", "b lit false:boolean", "b room 1"),
    } <= facts(scenario)
    assert filling(scenario.interpret("Dim the heaviest lamp in a room.")) == {"b"}
    assert sorted(each.message.partition("xlsx")[2][:18] for each in scenario.notices) == [
        "[Cover]: this shee",
        "[Lamps]: cell H4 h",
        "[Old]: this sheet ",
    ]


def test_a_sheet_with_no_name_of_its_own_takes_the_files(tmp_path):
    workbook(tmp_path / "boxes.xlsx", Sheet1=[["name", "colour"], ["a", "red"]])
    assert reply(sed.load(tmp_path / "boxes.xlsx"), "What colour is the box?") == "Red."


def test_what_is_no_workbook_is_refused(tmp_path):
    workbook(tmp_path / "whole.xlsx", Sheet1=[["name"], ["a"]])
    (tmp_path / "cut.xlsx").write_bytes((tmp_path / "whole.xlsx").read_bytes()[:-99])
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(99))
    for name in ("cut.xlsx", "old.xls"):
        with pytest.raises(sed.SedError, match=rf"{name}: this is .*\.xls"):
            sed.load(tmp_path / name)


def unapproved(scenario, text="Commence the test."):
    return [text[each.start : each.end] for each in sed.Checker(scenario).check(text) if each.code == "unapproved-word"]


@pytest.mark.parametrize("path", sorted(FAULTS.glob("gloss-*.csv")), ids=lambda path: path.name)
def test_glossaries_as_people_write_them(path):
    scenario = sed.load(words=path)
    assert (unapproved(scenario), warned(scenario)) == (["Commence"], [])


def test_a_banned_preposition_or_conjunction_is_reported(tmp_path):
    text = "Prior to the flight, stop the engine. Hold the lever whilst the pump runs. Close the prior valve."
    assert unapproved(sed.load(words=FAULTS / "gloss-prep.csv"), text) == ["Prior to"]
    rows = "term,part,approved,alternatives\nwhilst,conjunction,no,while\nto,preposition,yes,\nrun,verb,yes,"
    (tmp_path / "terms.csv").write_text(rows)
    assert unapproved(sed.load(words=tmp_path / "terms.csv"), text) == ["whilst"]


@pytest.mark.parametrize(
    "text",
    [
        "House style, 2024\n\nKeyword;Word class;Approved (Y/N);Notes\ncommence;v.;N;stiff\ntest;noun/verb;Y;",
        "Term\tBanned\ncommence (v)\tx\ntest\t",
        "Name,Term,Grammatical role,Verdict\nab,commence,Verb,Do not use\ncd,test,Noun,Preferred",
    ],
)
def test_a_glossarys_columns_are_told_by_header_or_by_cells(tmp_path, text):
    (tmp_path / "terms.txt").write_text(text)
    assert unapproved(sed.load(words=tmp_path / "terms.txt")) == ["Commence"]


def test_nothing_in_a_glossary_is_passed_over_in_silence(tmp_path):
    path = tmp_path / "terms.csv"
    path.write_bytes("term,Freigabe\ncafé,nein".encode("cp1252"))
    assert warned(sed.load(words=path)) == ["encoding", "column-skipped"]
    for text, message in (
        ("term,status\ngo,pending", 'cell B2: "pending" is neither'),
        ("a,b\nc,d", "no column of terms"),
    ):
        path.write_text(text)
        with pytest.raises(sed.SedError, match=message):
            sed.load(words=path)


def test_a_glossary_in_a_workbook_goes_along_with_a_saved_conversation(tmp_path):
    workbook(
        tmp_path / "terms.xlsx", Nouns=[["Term"], ["test"]], Verbs=[["Word", "POS", "OK?"], ["commence", "v", False]]
    )
    scenario = sed.load(words=tmp_path / "terms.xlsx")
    sed.Conversation(scenario).save(tmp_path / "chat.json")
    assert unapproved(scenario) == unapproved(sed.Conversation.load(tmp_path / "chat.json").scenario) == ["Commence"]
