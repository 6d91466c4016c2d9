"""Questions about tables of observations, whose rows have no names and whose repeated values are kinds of their own."""

import pytest

import sed

TABLES = {
    "trees": "variety,plot,year,yield_kg\nCox,North,2020,40\nCox,South,2021,65\nGala,North,2020,50\nGala,East,2021,60",
    "rainfall": "year,month,mm\n2020,Jan,80\n2020,Feb,99\n2021,Jan,95\n2021,Feb,90",
    "tips": "total,tip,size,day\n30,2,6,Sun\n20,7,2,Sun\n10,3,2,Sat\n12,4,3,Sat",
    "data": "name,gears,Faults,TopSpeed\nSwift,21,0,40\nMule,3,2,25\nHare,21,0,45",
    "things": "name,colour\nlamp,red\nfan,blue",
    "runners": "name,zip code,finish,time,start\nAnn,90210,1st,1:48.64,7:30 pm\nBo,10001,22nd,59.9,9:05 am",
}


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("observations")
    for name, text in TABLES.items():
        (folder / f"{name}.csv").write_text(text)
    return lambda names, text: sed.load(*(folder / f"{each}.csv" for each in names.split())).interpret(text)


@pytest.mark.parametrize(
    ("table", "question", "rows"),
    [
        ("trees", "How many varieties are there?", [[2]]),
        ("trees", "What is the average yield of each variety?", [["Cox", 52.5], ["Gala", 55]]),
        ("trees", "Which variety has the highest yield?", [["Cox"]]),
        ("trees", "Which variety has the highest yield in 2020?", [["Gala"]]),
        ("trees", "Which variety has the most yield?", [["Gala"]]),
        ("trees", "Which tree has the lowest yield?", [["tree 1", "North", "Cox", 2020, 40]]),
        ("trees", "How many rows are there?", [[4]]),
        ("rainfall", "Which year had the most rainfall?", [[2021]]),
        ("tips", "What is the average tip?", [[4]]),
        ("tips", "What is the largest tip?", [[7]]),
        ("tips", "How many tips are over 5?", [[1]]),
        ("data", "How many rows have no faults?", [[2]]),
        ("data", "What is the top speed of Mule?", [[25]]),
        ("runners", "Who has the zip code 90210?", [["Ann"]]),
        ("runners", "What is the zip code of Bo?", [["10001"]]),
        ("runners", "What is the finish of Bo?", [["22nd"]]),
        ("runners", "What is the longest time?", [["1:48.64"]]),
        ("runners", "Which runner has the fastest time?", [["Bo"]]),
        ("runners", "What is the slowest time?", [["1:48.64"]]),
        ("data", "Which row has the smallest number of gears?", [["Mule"]]),
        ("runners", "Which runner has the earliest start?", [["Bo"]]),
        ("runners", "What is the start of Ann?", [["19:30"]]),
    ],
)
def test_answers(ask, table, question, rows):
    result = ask(table, question)
    assert (result.status, result.report().to_dict()["rows"]) == ("ok", rows)


def test_a_noun_that_can_only_mean_the_rows_is_taken_so_and_the_reply_says_it(ask):
    result = ask("data", "How many bikes have 21 gears?")
    notes = [diagnostic.message for diagnostic in result.diagnostics]
    assert (result.found, notes) == ((2,), ["I took that as: count the things whose gears is 21"])


@pytest.mark.parametrize(
    ("tables", "text"),
    [
        ("trees", "How many bikes are there?"),
        ("things", "How many bikes are there?"),
        ("data rainfall", "How many bikes are there?"),
        ("data", "How many bikes have saddles?"),
        ("data", "Switch on the bikes."),
    ],
)
def test_a_noun_is_not_taken_for_the_rows_where_it_might_mean_something_else(ask, tables, text):
    result = ask(tables, text)
    assert (result.effects, [each for each in result.diagnostics if "the rows" in each.message]) == ((), [])
    assert result.found in (None, (0,))
