"""The rules of the house that the import contracts in pyproject.toml cannot state."""

import ast
import graphlib
from collections import Counter

from support import ROOT

PACKAGE = ROOT / "sed"
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
}


def nodes(kind):
    return [(name, node) for name, tree in MODULES.items() for node in ast.walk(tree) if isinstance(node, kind)]


def test_no_folder_is_crowded():
    counts = Counter(path.parent for path in PACKAGE.rglob("*.py"))
    assert counts[PACKAGE] <= 7, "six modules and __init__.py"
    assert [folder.name for folder, count in counts.items() if count > 20] == []


def test_no_class_name_is_used_twice():
    counts = Counter(node.name for _, node in nodes(ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def test_no_module_imports_itself_by_way_of_others():
    imports = graphlib.TopologicalSorter()
    for name, node in nodes(ast.ImportFrom):
        for alias in node.names:
            inner = f"{node.module}.{alias.name}"
            imports.add(name, inner if inner in MODULES else node.module)
    assert len(list(imports.static_order())) > 100


def test_no_module_reaches_for_the_private_names_of_another():
    own = {(name, node.attr) for name, node in nodes(ast.Attribute) if isinstance(node.ctx, ast.Store)}
    own |= {(name, node.name) for name, node in nodes(ast.FunctionDef)}
    used = {
        (name, node.attr)
        for name, node in nodes(ast.Attribute)
        if not (isinstance(node.value, ast.Name) and node.value.id == "self")
    }
    used |= {(name, alias.name) for name, node in nodes(ast.ImportFrom) for alias in node.names}
    private = {(name, each) for name, each in used if each.startswith("_") and not each.endswith("_")}
    assert [pair for pair in sorted(private - own) if pair[1] not in ("_replace", "_asdict", "_fields")] == []
