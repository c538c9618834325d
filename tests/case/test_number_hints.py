import pytest

import hdg_elasticity as hdg
from hdg_elasticity.case.yaml_entries import parse_yaml
from hdg_elasticity.formats.gmsh.writer import write_msh
from hdg_elasticity.problem.expressions import parse_expression


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        *[(t, "not a comma") for t in ("0,3", "2,1e11", "0,03", "1.000,5", "-2,5*x", "sin(0,5)")],
        ("2*(0,5 + x)", "not a comma"),
        *[(text, "no separator") for text in ("210,000", "210 000", "210'000", "1.000.000")],
        *[(text, "unit") for text in ("210 GPa", "2.1e5N/mm^2", "2.1×10⁵ N/mm²", "30%")],
        *[(text, r"products with \*") for text in ("2x", "3 sin(x)", "2.1x10^5", "2x*max(1,2)")],
        ("2·5", "decimals with a point"),
        *[(text, "fractions with /") for text in ("1½", "1₀", "2ᵉ3", "2①")],
        ("2.1d11", "exponent with e"),
        ("0, 1", "brackets"),
    ],
)
def test_a_number_in_another_style_gets_its_hint(text, hint):
    with pytest.raises(hdg.InputError, match=hint) as refusal:
        parse_expression(text, 2)
    assert "sqrt" not in str(refusal.value)


@pytest.mark.parametrize(
    ("material", "force", "has_hint"),
    [
        ("\n    young: 1\n    poisson: 0,3", "[0, 1]", True),
        ("{young: 1, poisson: 0,3}", "[0, 1]", True),
        ("{young: 1, poisson: 0.3}", "[0, -9,81]", True),
        ("{young: 1, poisson: 0.3}", "[0, -9, 81]", False),
        ("{young: 1, poisson: 0.3}", "[0,0,1]", False),
    ],
)
def test_a_decimal_comma_in_a_case_file(command, tmp_path, material, force, has_hint):
    write_msh(tmp_path / "a.msh", hdg.structured_mesh("quad", 1))
    case = tmp_path / "case.yaml"
    case.write_text(f"mesh: a.msh\nmaterials:\n  all: {material}\nbody_force: {force}\n")
    outcome = command("solve", case)
    outcome.assert_refused("line")
    assert ("not a comma" in outcome.err) == has_hint


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("2.1×10¹¹", 2.1e11),
        ("2.1*10¹¹", 2.1e11),
        ("1.2·10⁻⁵", 1.2e-5),
        ("−3²", -9),
        ("２.５", 2.5),
        ("|\n  2  # base\n  + 6  # slope", 8),
        (">\n  2 +\n  6  # both", 8),
        ("'2 # base'", 2),
    ],
)
def test_pasted_numbers_are_read(typed, value):
    assert parse_yaml(f"a: {typed}\n").mapping()["a"].number() == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize("typed", [">\n  2  # base\n  + 6", '"2  # base\n  + 6"'])
def test_a_comment_in_joined_lines_is_refused(typed):
    with pytest.raises(hdg.InputError, match="would hide"):
        parse_yaml(f"a: {typed}\n").mapping()["a"].number()


@pytest.mark.parametrize(
    ("lines", "meant"),
    [
        ("materials: {all: {young: 1, poison: 0}}", "poisson"),
        ("Materials: {}", "materials"),
        ("materials: {}\nboundaries: {xmin: {displacment: [0, 0]}}", "displacement"),
        ("materials: {}\nboundaries: {xmn: {displacement: [0, 0]}}", "xmin"),
        ("materials: {}\nmethod: hdgplus", "hdg-plus"),
    ],
)
def test_a_misspelt_word_gets_a_suggestion(command, tmp_path, lines, meant):
    write_msh(tmp_path / "a.msh", hdg.structured_mesh("quad", 1))
    (tmp_path / "case.yaml").write_text(f"mesh: a.msh\n{lines}\n")
    command("solve", tmp_path / "case.yaml").assert_refused(f"did you mean {meant}?")
