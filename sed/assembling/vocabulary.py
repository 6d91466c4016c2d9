"""The words that the search knows without any world: the files in lexicon/ranking/."""

import tomllib
from functools import cache
from typing import Any

from sed.base.cache import cached
from sed.base.files import DATA, read_text


@cache
def vocabulary(name: str = "operators") -> dict[str, Any]:
    source = DATA / "lexicon" / "ranking" / f"{name}.toml"
    tables: dict[str, Any] = cached(name, [source], lambda: tomllib.loads(read_text(source)))
    return tables


@cache
def listed(role: str, name: str = "operators") -> frozenset[str]:
    return frozenset(vocabulary(name)["words"][role])
