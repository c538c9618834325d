import pytest

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh

# The stress is uniform, with six different components in the case that is sheared.
BLOCK = """\
# </pre><script>window.broken = 1</script>
mesh: block.msh
degree: 1
units: {length: m, force: <i>kN, stress: $k$Pa}
materials: {all: {young: 1000, poisson: 0.25, yield: 20}}
groups: {"<b>skin": {faces: [xmin, xmax, ymin, ymax, zmin, zmax]}}
boundaries: {"<b>skin": {displacement: [0, 0, 0]}}
cases:
  mild: {boundaries: {"<b>skin": {displacement: ["0.001 * x", 0, 0]}}}
  "<img src=x>":
    boundaries:
      "<b>skin": {displacement: ["0.01*x + 0.004*y", "0.006*z - 0.003*y", "0.002*z - 0.009*x"]}
probes: {"<b>probe</script>": [0.5, 0.25, 0.5]}
paths: {"<b>path": {from: [0, 0, 0], to: [1, 1, 1], linearise: true}}
"""


@pytest.fixture
def block(tmp_path):
    write_msh(tmp_path / "block.msh", hdg.structured_mesh("hex", 1))
    (tmp_path / "block.yaml").write_text(BLOCK, encoding="utf-8")
    return tmp_path / "block.yaml"


@pytest.fixture
def coarse_pictures(monkeypatch):
    monkeypatch.setattr("hdg_elasticity.output.skin._TRIANGLES_WANTED", 200)
    monkeypatch.setattr("hdg_elasticity.output.setup.body._TRIANGLES_WANTED", 50)
    monkeypatch.setattr("hdg_elasticity.output.page.interior._MOST_DIVISIONS", 3)
