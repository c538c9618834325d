"""Imports point only backwards along the flow of data that docs/method.md draws."""

import ast
import re
from graphlib import TopologicalSorter

import pytest
from building import ROOT

PACKAGE = ROOT / "src/hdg_elasticity"
INNER = {
    "mesh": ["geometry", "", "search", "checking", "building"],  # "" is the folder's own files
    "formats": ["common", "via_meshio"],
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): list(imports_of(path))
    for path in PACKAGE.glob("*/**/*.py")
}
NEEDS = {
    module: {
        other
        for other in MODULES
        if any(f"{name}.".startswith(f"hdg_elasticity.{other}.") for name in names)
    }
    for module, names in MODULES.items()
}


def forward(order, place):
    return [
        f"{module} imports {other}"
        for module, others in NEEDS.items()
        for other in others
        if {place(module), place(other)} <= set(order)
        and order.index(place(other)) > order.index(place(module))
    ]


def test_the_folders_keep_the_order_of_the_map():
    manual = (ROOT / "docs/method.md").read_text(encoding="utf-8")
    order = re.findall(r"(?m)^    (\w+)/ ", manual)
    assert set(order) == {module.split(".")[0] for module in MODULES}
    assert forward(order, lambda module: module.split(".")[0]) == []


@pytest.mark.parametrize("folder", INNER)
def test_so_do_those_within(folder):
    def place(module):
        top, *rest = module.split(".")
        return "".join(rest[:-1][:1]) if top == folder else None

    assert forward(INNER[folder], place) == []


def test_no_modules_import_each_other():
    assert len(list(TopologicalSorter(NEEDS).static_order())) == len(MODULES)


def test_the_solver_knows_nothing_of_studies_nor_they_of_its_command():
    libraries = {name.split(".")[0] for names in MODULES.values() for name in names}
    assert not libraries & {"hdg_study", "pandas", "snakemake"}
    of_studies = (name for path in ROOT.glob("src/hdg_study/**/*.py") for name in imports_of(path))
    assert not any(name.startswith("hdg_elasticity.command") for name in of_studies)
