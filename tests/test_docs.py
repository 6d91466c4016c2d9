import doctest
import re
import shlex

import pytest
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S))
    ]


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(block):
    example = doctest.DocTestParser().get_doctest(block, {}, "example", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("console"))
def test_command_examples(enquire, tmp_path, block):
    for page in PAGES:
        for name, text in re.findall(r"```\w+ (\S+)\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
            (tmp_path / name).write_text(text, encoding="utf-8")
    for example in block.split("$ enquire ")[1:]:
        command, _, expected = example.partition("\n")
        assert enquire(*shlex.split(command)).stdout.strip() == expected.strip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
