import pytest
from building import ROOT

from hdg_elasticity import InputError, read_mesh
from hdg_study.meshes.geo import mesh_geo


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Point(1) = {0, 0, nothing};\nPoint(2) = {1, 0, 0};\n", "line 1: Unknown variable"),
        ("Point(1) = {0, 0 0};\n" * 30, "line 1: syntax error"),
        ("For i In {1:3}\nLine(i) = {7, 8};\nEndFor\n", "Unknown control point 7"),
    ],
)
def test_a_broken_script_does_not_spoil_the_next(text, reason, needs_gmsh, tmp_path):
    (tmp_path / "broken.geo").write_text(text)
    with pytest.raises(InputError, match=f"broken.geo: .*{reason}"):
        mesh_geo(tmp_path / "broken.geo", tmp_path / "broken.msh")
    assert not (tmp_path / "broken.msh").exists()
    mesh_geo(ROOT / "examples" / "ring.geo", tmp_path / "ring.msh")
    assert read_mesh(tmp_path / "ring.msh").dim == 2
