import meshio
import numpy as np
import pytest
from matplotlib.image import imread

import hdg_elasticity as hdg
from hdg_elasticity.formats.gmsh.writer import write_msh

CASE = """\
mesh: square.msh
plane: stress
materials:
  all: {stiffness: [[9, 2, 0], [2, 3, 0], [0, 0, 1.2]], density: 2}
boundaries:
  xmin: {displacement: [0, null]}
  ymin: {displacement: [~, 0]}
  xmax: {displacement: [0.03, null]}
probes:
  corner: [1, 1]
"""


@pytest.fixture
def case(tmp_path):
    write_msh(tmp_path / "square.msh", hdg.structured_mesh("tri", 2))

    def write(text=CASE):
        (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
        return tmp_path / "case.yaml"

    return write


@pytest.mark.parametrize("free", ["null", "NULL", "None"])
def test_a_tension_test_of_wood(command, case, free):
    report = command("solve", case(CASE.replace("null", free)), "--json").json()
    assert report["probes"]["corner"]["displacement"] == pytest.approx([0.03, -0.02])
    assert report["reactions"]["xmax"] == pytest.approx([0.23, 0])
    assert report["strain_energy"] == pytest.approx(0.23 * 0.03 / 2)
    assert report["max_von_mises"] == pytest.approx(0.23)
    assert "converged" not in report


def test_weight_and_a_traction_beside_a_displacement(command, case):
    text = CASE.replace("null]}\nprobes", "null], traction: [null, 5]}\ngravity: [0, -10]\nprobes")
    report = command("solve", case(text), "--json").json()
    assert report["reactions"]["ymin"] == pytest.approx([0, 15])


def test_the_postprocess_key_reaches_the_probes(command, case):
    def corner(option):
        text = CASE + f"degree: 1\ngravity: [1, -3]\npostprocess: {option}\n"
        return command("solve", case(text), "--json").json()["probes"]["corner"]["displacement"]

    assert corner("boundary") != pytest.approx(corner("trace"), rel=1e-6)


@pytest.mark.filterwarnings("always::UserWarning")
def test_a_tolerance_that_is_not_met(command, case):
    path = case(CASE + "body_force: [0, abs(x - 0.2)]\ntolerance: 1e-6\nmax_degree: 5\n")
    outcome = command("solve", path, "--json", "--output", path.with_suffix(".vtu"))
    report = outcome.json()
    assert (report["converged"], report["degree_max"]) == (False, 5)
    assert "round 2" in outcome.err
    assert "refine the mesh near" in outcome.err
    degrees = np.concatenate(meshio.read(path.with_suffix(".vtu")).cell_data["degree"])
    assert (degrees.min(), degrees.max()) == (report["degree_min"], 5)


def test_verify_takes_a_tolerance(command):
    arguments = "verify smooth2d --family quad --n 4 --degree 1 --tolerance 1e-3 --json"
    report = command(*arguments.split()).json()
    assert report["converged"]
    assert 1 < report["degree_min"] <= report["degree_max"]


def test_merge_nodes(command, case):
    path = case("mesh: loose.vtu\nmaterials: {all: {young: 1, poisson: 0}}\nmerge_nodes: yes\n")
    points = [[x + shift, y, 0] for shift in (0.0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    loose = path.with_name("loose.vtu")
    meshio.write(loose, meshio.Mesh(points, [("quad", np.arange(8).reshape(2, 4))]))
    assert command("info", loose, "--merge-nodes", "--json").json()["parts"] == 1
    # The message would speak of two parts, had they stayed apart.
    command("solve", path).assert_refused("the body is not held")
    with pytest.warns(UserWarning, match="merge_nodes"):
        assert hdg.read_mesh(loose).n_cells == 2


def test_plot(command, case):
    path = case()
    picture = path.with_name("new") / "a $b$.png"
    assert command("solve", path, "--plot", picture, "--quantity", "u2", "--deformed").status == 0
    assert len(np.unique(imread(picture)[..., 1])) > 100


@pytest.mark.parametrize(
    ("flags", "word"),
    [
        ("--plot a.txt", ".png"),
        ("--plot a.png --quantity u3", "von_mises"),
        ("--plot a.png --deformed 0", "positive"),
        ("--plot a.png --deformed 1e308", "try 3"),
        ("--deformed", "--plot"),
    ],
)
def test_bad_plot_flags(command, case, flags, word, monkeypatch):
    monkeypatch.chdir(case().parent)
    command("solve", "case.yaml", *flags.split()).assert_refused(word)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (", density: 2}", "}\ngravity: [0, -1]", ["density", "'all'"]),
        ("[2, 3, 0]", "[2, 3]", ["line 4", "3 rows of 3"]),
        ("[[9, 2, 0], [2, 3, 0], [0, 0, 1.2]]", "[9, 2, 3]", ["line 4", "list of rows"]),
        ("  xmax", "\t\txmax", ["line 8", "a tab counts"]),
        ("density", "nu12", ["unknown key 'nu12'", "poisson_pull1_shrink2"]),
        ("[0.03, null]", "[0.03, 0], traction: [0, 1]", ["line 8", "null"]),
        ("probes", "body_force: [null, 1]\nprobes", ["body_force", "a number, not null"]),
        ("probes", "tolerance:\nprobes", ["tolerance", "single value"]),
        ("[9, 2, 0]", "[1e308, 2, 0]", ["line 4", "other units"]),
        (
            "stiffness: [[9, 2, 0], [2, 3, 0], [0, 0, 1.2]]",
            "young: 1e308, poisson: 0.49",
            ["units"],
        ),
    ],
)
def test_bad_keys_are_explained(command, case, old, new, words):
    command("solve", case(CASE.replace(old, new))).assert_refused(*words)


def test_null_asks_for_the_default(command, case):
    text = CASE.replace("density: 2", "density: null, angle: ~") + "tolerance: null\ngravity: null"
    report = command("solve", case(text), "--json").json()
    assert report["reactions"]["xmax"] == pytest.approx([0.23, 0])
    assert "converged" not in report


@pytest.mark.parametrize(
    ("vector", "is_comma"), [("[0, -9,81]", True), ("[0,0,-9.81]", False), ("[0, 1,9.8]", False)]
)
def test_a_comma_is_blamed_only_where_it_may_be_one(command, case, vector, is_comma):
    outcome = command("solve", case(f"{CASE}gravity: {vector}"))
    outcome.assert_refused("2 components")
    assert ("not a comma" in outcome.err) == is_comma
