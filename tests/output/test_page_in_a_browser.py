"""The pages in a real Chromium, used as a reader does."""

import base64
import os
import re

import numpy as np
import pytest
import yaml
from browser import BROWSER, DRIVER, chromium, errors_of, show
from building import ROOT

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.postprocess.sampling import field_quantities

pytestmark = pytest.mark.usefixtures("coarse_pictures")


@pytest.fixture(scope="module")
def session():
    if not (BROWSER and DRIVER):
        stop = pytest.fail if os.environ.get("HDG_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium with its driver: apt-get install chromium chromium-driver")
    with chromium() as browser:
        yield browser


@pytest.fixture
def browser(session):
    yield session
    assert errors_of(session) == []


def choose(browser, **values):
    script = "Object.assign($(arguments[0]), arguments[1]).dispatchEvent(new Event('change'))"
    for name, value in values.items():
        key = {bool: "checked", int: "selectedIndex", str: "value"}[type(value)]
        browser.execute_script(script, name, {key: value})


def text_of(browser, name, pattern="."):
    from selenium.webdriver.support.wait import WebDriverWait

    element = browser.find_element("id", name)
    return WebDriverWait(browser, 60, 0.1).until(lambda _: re.search(pattern, element.text)).string


def pointer_at(browser, right=0, down=0):
    """From the middle of the part's picture. Plotly looks only when the pointer moves."""
    from selenium.webdriver import ActionChains

    part = browser.find_element("id", "part")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", part)
    moves = ActionChains(browser, duration=0).move_to_element_with_offset(part, right + 1, down)
    return moves.pause(0.2).move_by_offset(-1, 0).pause(0.2)


def drawn(browser):
    """The corners of the part's triangles (t, 3, 3), and the values at them."""
    script = "const t = $('part').data[0]; return [[t.x, t.y, t.z, t.intensity], [t.i, t.j, t.k]]"
    points, triangles = (np.array(own).T for own in browser.execute_script(script))
    return points[triangles, :3], points[triangles, 3]


def area_of(x):
    return np.linalg.norm(np.cross(x[:, 1] - x[:, 0], x[:, 2] - x[:, 0]), axis=1).sum() / 2


def test_a_solid_with_two_cases(browser, command, block):
    assert command("solve", block, "--report", block.with_suffix(".html")).status == 0
    show(browser, block.with_suffix(".html"))
    assert text_of(browser, "caption").startswith("Case <img src=x>: von Mises stress ($k$Pa)")
    labels = [own.text for own in browser.find_elements("css selector", ".legendtext")]
    assert labels == ["<b>path"] * 2

    solution = hdg.solve(read_case(block).cases["<img src=x>"], 1)
    exact = {key: own[0] for key, own in solution.along([0, 1, 1], [0, 0, 0]).items()}
    script = """const {surface} = chosenCase(), {x} = surface;
        const i = x.findIndex((v, n) => n % 3 == 0 && x[n + 1] + x[n + 2] - v > 0.86) / 3;
        return arguments[0].map((quantity) => valueAt(surface, i, quantity))"""
    names = field_quantities(3)
    assert browser.execute_script(script, names) == pytest.approx([exact[n] for n in names], 1e-3)

    pointer_at(browser, -50).perform()
    assert float(text_of(browser, "reading").split()[0]) == pytest.approx(exact["von_mises"], 1e-3)
    printed = base64.b64decode(browser.print_page())
    assert len(re.findall(rb"/Subtype /Image\s+/Width \d{3,}", printed)) >= 2
    is_blank = "const c = $('part').querySelector('canvas'); return c.toDataURL().length < 30000"
    assert not browser.execute_script(is_blank)

    choose(browser, case=0, quantity="u1", cut="0", depth="0.3")
    x, values = drawn(browser)
    on_plane = np.isclose(x[..., 0] * 3**0.5, -0.2, atol=1e-5).all(axis=1)
    assert 3 * area_of(x[on_plane]) == pytest.approx(1, 1e-4)  # the diagonal is 1 in the scene
    assert values[on_plane] == pytest.approx(0.0003, 1e-3)
    share = 0.7 if browser.find_element("id", "flip").is_selected() else 0.3
    assert 3 * area_of(x) == pytest.approx(2 + 4 * share, 1e-4)
    choose(browser, cut="", deformed=True)
    assert drawn(browser)[0][..., 0].max() * 3**0.5 == pytest.approx(0.6, 1e-3)


def test_a_flat_part_and_its_singular_places(browser, tmp_path):
    mesh = hdg.structured_mesh("quad", 2)
    conditions = {"xmin": hdg.Displacement([0, 0]), "xmax": hdg.Traction([1, -1])}
    with pytest.warns(UserWarning):
        problem = hdg.Problem(mesh, hdg.Material(1, 0.3), conditions)
        result = hdg.solve_to_accuracy(problem, 1e-6, max_degree=3, progress=False)
    result.save_report(tmp_path / "flat.html")
    show(browser, tmp_path / "flat.html")
    choose(browser, quantity="s1", place=3)
    script = "return [$('part').data[0].cmax, $('part').layout.scene.camera.center]"
    top, centre = browser.execute_script(script)
    assert top == pytest.approx(result.max_principal.value)
    at = 0.5 + 2**0.5 * np.array([centre["x"], centre["y"]])
    assert at == pytest.approx(result.singularities[0].at, abs=1e-6)


def test_clicked_faces_make_a_groups_line(needs_gmsh, browser, command, tmp_path):
    page = tmp_path / "faces.html"
    assert command("info", ROOT / "examples/hanger/rounded.step", "--report", page).status == 0
    show(browser, page)
    pointer_at(browser).click().perform()
    assert text_of(browser, "picked").startswith("Face 2: plane, area 270.73")
    pointer_at(browser).click_and_hold().move_by_offset(40, 0).release().perform()  # only turns
    browser.find_element("css selector", "input[value='4']").click()
    assert "cylinder, area 157.08, radius 5, axis (0, 0, 1)" in text_of(browser, "picked")
    browser.find_element("id", "name").send_keys(": <a")
    assert yaml.safe_load(text_of(browser, "groups")) == {
        "groups": {"group1: <a": {"faces": [2, 4]}}
    }
