import dataclasses
import doctest
import inspect
import re
import shlex
from pathlib import Path

import pytest
from support import ROOT

import sed
from sed.cli.commands import enquire as enquire_group

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S))
    ]


def write_example_files(folder, block):
    """A page's own files are written last, and so win over another's of the same name."""
    for page in sorted(PAGES, key=lambda page: block in page.read_text(encoding="utf-8")):
        for name, text in re.findall(r"```\w+ (\S+)\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
            (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(tmp_path, monkeypatch, block):
    write_example_files(tmp_path, block)
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(block, {}, "example", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("console"))
def test_command_examples(enquire, tmp_path, block):
    write_example_files(tmp_path, block)
    for example in block.split("$ enquire ")[1:]:
        command, _, expected = example.partition("\n")
        assert enquire(*shlex.split(command)).stdout.strip() == expected.strip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    targets = [(page.parent / path if path else page, anchor) for path, anchor in links]
    assert [path.name for path, _ in targets if not path.exists()] == []
    assert [f"{path.name}#{anchor}" for path, anchor in targets if anchor and anchor not in anchors(path)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def undocumented(names):
    code = (span for page in PAGES for span in re.findall(r"(?<!`)`([^`\n]+)`", page.read_text(encoding="utf-8")))
    return set(names) - set(re.findall(r"[\w-]+", " ".join(code)))


def test_every_public_name_and_field_is_documented():
    values = [each for name in sed.__all__ if dataclasses.is_dataclass(each := getattr(sed, name))]
    fields = [field.name for each in values for field in dataclasses.fields(each)]
    methods = [each.id.rpartition(".")[2] for each in public_functions()]
    assert undocumented([*sed.__all__, *fields, *methods]) == set()


def test_every_subcommand_and_option_is_documented():
    options = [each.opts[0] for command in enquire_group.commands.values() for each in command.params]
    assert undocumented([*enquire_group.commands, *(each for each in options if each.startswith("--"))]) == set()


def test_every_diagnostic_code_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "sed").rglob("*.py"))
    codes = re.findall(
        r'(?:Problem|SedError|AnswerError|Diagnostic|warn|_notice|refusal)\(\s*(?:\d+, )?"([a-z-]+)",', source
    )
    assert (len(set(codes)) > 50, undocumented(codes)) == (True, set())


def is_function(value):
    return inspect.isfunction(value) or inspect.ismethod(value)


def public_functions():
    found = {}
    for name in sed.__all__:
        value = getattr(sed, name)
        members = vars(value) if inspect.isclass(value) else {}
        found |= {f"{name}.{each}": getattr(value, each) for each in members if not each.startswith("_")}
        found[name] = value
    # Every value has `to_dict`, which is documented once.
    is_own = {name: name == "Interpretation.to_dict" or not name.endswith("to_dict") for name in found}
    return [pytest.param(each, id=name) for name, each in found.items() if is_function(each) and is_own[name]]


@pytest.mark.parametrize("function", public_functions())
def test_a_public_function_names_its_parameters_and_has_an_example_that_runs(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(function)
    assert [name for name in inspect.signature(function).parameters if f"`{name}`" not in text] in ([], ["self"])
    example = doctest.DocTestParser().get_doctest(text, {"sed": sed, "Path": Path}, "example", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert (failed, tried > 0) == (0, True)


def test_every_trait_of_the_lexicon_is_documented():
    entries = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "lexicon").glob("*.lex"))
    used = {
        trait.partition("=")[0] for traits in re.findall(r"^[^#\n]*{(.*?)}", entries, re.M) for trait in traits.split()
    }
    pages = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert used - set(re.findall(r"`(\w+)[`=]", pages)) == set()
