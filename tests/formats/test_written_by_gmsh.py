"""Whatever Gmsh writes in another format is the mesh that it writes in its own."""

import meshio
import numpy as np
import pytest
from building import ROOT, saved
from written import bent, offsets_from_straight, sizes

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.element_types import CODES, element

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
TYPES = sorted({code for cell in CODES if cell.dim > 1 for kind in CODES[cell] for code in kind})
TYPES = [code for code in TYPES if code not in (100, 101)]  # Gmsh crashes on adding these
PRISMS_AND_PYRAMIDS = {6, 13, 18, 7, 14, 19}
NOT_WRITTEN = {
    "inp": {14},
    "bdf": {code for code in TYPES if element(code).n_nodes > 38},  # it garbles a sixth line
    "vtk": set(),
    "mesh": PRISMS_AND_PYRAMIDS,
    "med": {14, *(code for code in TYPES if element(code).order > 2)},
}
BOXES = """
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 2, 1, 1}; Coherence;
Mesh.MeshSizeMin = 1; Mesh.ElementOrder = 2; Mesh.SaveElementTagType = 2;
Physical Volume("steel", 3) = {1}; Physical Volume("alu", 4) = {2};
Physical Surface("left", 3) = {1};
"""


@pytest.mark.parametrize("suffix", NOT_WRITTEN)
def test_every_cell_type_and_order(gmsh, tmp_path, suffix):
    for code in sorted(set(TYPES) - NOT_WRITTEN[suffix]):
        gmsh.clear()
        _, dim, _, count, xi, _ = gmsh.model.mesh.getElementProperties(code)
        labels = range(1, count + 1)
        gmsh.model.addDiscreteEntity(dim, 1)
        gmsh.model.mesh.addNodes(dim, 1, labels, bent(xi.reshape(count, dim), dim).ravel())
        gmsh.model.mesh.addElementsByType(1, code, [1], labels)
        expected, found = (saved(gmsh, tmp_path / f"{code}.{end}") for end in ("msh", suffix))
        assert found.order == element(code).order, code
        np.testing.assert_allclose(
            offsets_from_straight(found),
            offsets_from_straight(expected),
            atol=1e-3 if suffix == "bdf" else 1e-9,
            err_msg=code,
        )


@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        ("inp", {"SaveGroupsOfNodes": 1}),
        ("med", {}),
        ("mesh", {}),
        ("vtk", {"Binary": 0}),
        ("vtk", {"Binary": 1}),
        *(("bdf", {"BdfFieldFormat": width}) for width in range(3)),
    ],
)
def test_groups_of_cells_and_faces(gmsh, tmp_path, suffix, options):
    (tmp_path / "a.geo").write_text(BOXES)
    gmsh.open(str(tmp_path / "a.geo"))
    gmsh.model.mesh.generate(3)
    expected, found = (
        saved(gmsh, tmp_path / "a.msh"),
        saved(gmsh, tmp_path / f"a.{suffix}", **options),
    )
    steel, alu, left = ("steel", "alu", "left") if suffix in ("inp", "med") else (3, 4, 3)
    assert found.n_cells == expected.n_cells
    for key, name in ((steel, "steel"), (alu, "alu")):
        np.testing.assert_allclose(
            found.cell_centres[found.cell_groups.find(key)],
            expected.cell_centres[expected.cell_groups.find(name)],
            atol=1e-5,
        )
    x = found.face_centres(found.face_groups.find(left))[:, 0]
    assert x.tolist() == [0] * sizes(expected.face_groups)["left"]


def test_med_groups_may_overlap(gmsh, tmp_path):
    (tmp_path / "a.geo").write_text(BOXES + 'Physical Volume("béton armé") = {1, 2};', "utf-8")
    gmsh.open(str(tmp_path / "a.geo"))
    gmsh.model.mesh.generate(3)
    expected, found = (saved(gmsh, tmp_path / name) for name in ("a.msh", "a.med"))
    assert sizes(found.cell_groups) == sizes(expected.cell_groups)
    assert sizes(found.cell_groups)["béton armé"] == found.n_cells


def test_a_med_group_answers_to_the_number_of_its_family():
    groups = hdg.read_mesh(path := ROOT / "tests/data/cases/other/two.med").cell_groups
    families = {names[0]: number for number, names in meshio.read(path).cell_tags.items()}
    for name in ("steel", "alu"):
        assert groups.find(families[name]).tolist() == groups.find(name).tolist()


def test_the_prisms_that_gmsh_leaves_out_of_medit_files(gmsh, tmp_path):
    (tmp_path / "a.geo").write_text(
        'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;\n'
        "Extrude {1, 0, 0} {Surface{2}; Layers{2}; Recombine;}\nPhysical Volume(1) = {1, 2};\n"
    )
    gmsh.open(str(tmp_path / "a.geo"))
    gmsh.model.mesh.generate(3)
    with pytest.warns(UserWarning, match="leaves prisms"):
        saved(gmsh, tmp_path / "a.mesh")


@pytest.mark.parametrize("order", [2, 3])
def test_a_node_set_takes_no_face_whose_middle_it_lacks(gmsh, tmp_path, order):
    """At a corner of the lid, all corners of a triangle may lie on the walls."""
    gmsh.model.occ.addBox(0, 0, 0, 1, 2, 3)
    gmsh.model.occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(curve, 3)
    for _, surface in gmsh.model.getEntities(2):
        gmsh.model.mesh.setTransfiniteSurface(surface)
    gmsh.model.addPhysicalGroup(3, [1])
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)
    gmsh.write(str(path := tmp_path / "a.inp"))
    labels, x, _ = gmsh.model.mesh.getNodes()
    on_walls = labels[np.isclose(np.abs(x.reshape(-1, 3)[:, :2] - [0.5, 1]), [0.5, 1]).any(axis=1)]
    path.write_text(path.read_text() + "*Nset, nset=walls\n" + "\n".join(map(str, on_walls)))
    assert sizes(hdg.read_mesh(path).face_groups) == {"walls": 4 * 8}
