"""Problems whose answers are known from elsewhere."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import fields
import numpy as np

import hdg_elasticity as hdg
from hdg_elasticity.case.reader import read_case
from hdg_elasticity.policy.accuracy.result import Result
from hdg_study.planning.targets import read_targets

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
UNIT, STEEL = hdg.Material(1, 0.3), hdg.Material(210e3, 0.3)
Point = tuple[float, ...]


@dataclass(frozen=True)
class Known:
    """A von Mises stress, or a displacement with NaN for unknown components."""

    at: Point | None  # None for a largest stress
    value: float | Sequence[float]
    doubt: float = 0.0  # how far the value itself may be off
    of: str = "peak"  # or "governing", where there is no point


@dataclass(frozen=True)
class Benchmark:
    script: Path
    pose: Callable[[hdg.Mesh], hdg.Problem]
    known: list[Known]
    parameters: dict[str, float] = field(default_factory=dict)

    def solved(self, accuracy: float, **options: Any) -> Result:
        geometry = hdg.Geometry(self.script, parameters=self.parameters)
        probes = {str(known.at): known.at for known in self.known if known.at}
        return hdg.solve_to_accuracy(
            self.pose, accuracy, geometry=geometry, probes=probes, **options
        )


@dataclass(frozen=True)
class Stored:
    """A case file of governing/, with its governing stress."""

    name: str
    value: float
    doubt: float
    clearance: float | None = None

    @property
    def known(self) -> list[Known]:
        return [Known(None, self.value, self.doubt, "governing")]

    def solved(self, accuracy: float, progress: bool = True, **options: Any) -> Result:
        case = read_case(HERE / "governing" / f"{self.name}.yaml", accuracy=accuracy)
        goal = case.body.goal | options | {"clearance": self.clearance}
        return replace(case, body=replace(case.body, goal=goal)).solved_to_accuracy(progress)


def posed(materials: Any, on: dict[str, Any], **options: Any) -> Callable[[hdg.Mesh], hdg.Problem]:
    """`on` has conditions by the name of a group, or by an inequality that its faces satisfy."""

    def pose(mesh: hdg.Mesh) -> hdg.Problem:
        for key in on.keys() - mesh.face_groups.members.keys():
            mesh = hdg.with_group(mesh, key, faces=key)
        return hdg.Problem(mesh, materials, on, **options)

    return pose


def exactly(u: fields.Field, points: list[Point], peak: Point | None, **law: float) -> list[Known]:
    stress = partial(fields.von_mises, u, **law)
    known = [Known(x, value) for x in points for value in (stress(x), np.array(u(*x)).tolist())]
    return known + ([Known(None, stress(peak))] if peak else [])


def cuts(*axes: str) -> dict[str, Any]:
    return {f"abs({axis}) < 1e-6": hdg.Symmetry() for axis in axes}


def sector(axis: str, degrees: float) -> dict[str, Any]:
    """Between the plane in which `axis` is zero, and one that is turned from x towards it."""
    return cuts(axis, f"{axis} - x * tan({degrees} * pi / 180)")


def about_a_hole(u: fields.Field, materials: Any, known: list[Known], **shape: float) -> Benchmark:
    on = cuts("x", "y") | {"x^2 + y^2 > 15.99": hdg.Displacement(u)}
    return Benchmark(HERE / "quarter.geo", posed(materials, on), known, {"radius": 4, **shape})


def grooved_bar(nu: float, peak: Known, stretch: float, angle: float | None) -> Benchmark:
    on = {
        "wall": hdg.Displacement([0, 0, 0]),
        "end": hdg.Traction([0, 1e4 / (144 * np.pi), 0]),
    }
    pose = posed(hdg.Material(210e3, nu), on | (sector("z", angle) if angle else {}))
    end = Known((0, 60, 0), (0, stretch, 0), 5e-7)
    return Benchmark(HERE / "groove.geo", pose, [peak, end], {"angle": angle} if angle else {})


def bracket() -> Benchmark:
    on = {"wall": hdg.Displacement([0, 0, 0]), "pin": hdg.Traction([0, 0, -3])}
    rows = read_targets(EXAMPLES / "targets.csv")
    target = {row["probe"]: float(row["target"]) for row in rows if row["case"] == "bracket"}
    known = [
        Known((100, 20, 5), (np.nan, np.nan, target["tip"]), 1e-4),
        Known((45, 28.001, 9.999), target["hole"], 0.05),
        Known((16.6108, 20, 10.12), target["fillet"], 0.1),
    ]
    return Benchmark(EXAMPLES / "bracket.geo", posed(STEEL, on), known)


_HOLE, _CORE, _SLOT = fields.inclusion(0), fields.inclusion(10), fields.ellipse(0.2)
_FAR = {"x > 2.999 or y > 2.999 or z > 2.999": hdg.Displacement(fields.cavity)}
_PULLED = {"z < 1e-6": hdg.Displacement([0, 0, 0]), "z > 44.999": hdg.Pressure(-1)}
_SHOULDER, _GROOVE = Known(None, 2.085825, 1e-6), Known(None, 66.8310, 5e-5)
_PLATE = {
    "x < 1e-6": hdg.Displacement([None, 0, 0]),
    "y < 1e-6": hdg.Displacement([0, None, 0]),
    "x > 99.999": hdg.Symmetry(),
    "y > 99.999": hdg.Symmetry(),
    "z > 0.999": hdg.Pressure("sin(pi * x / 200) * sin(pi * y / 200)"),
}
# LE11 gives σ33 and the radial displacement at a point where T = 1, and σ11 = 0.
_AXIAL, _RADIAL = -105.67, 6.46239e-4
_HOOP = 210e3 * (_RADIAL - 2.3e-4) + 0.3 * _AXIAL

SUITE: dict[str, Benchmark | Stored] = {
    "Kirsch": about_a_hole(_HOLE, UNIT, exactly(_HOLE, [(1, 0), (0.6, 0.8), (1.3, 0.9)], (0, 1))),
    "Inglis": about_a_hole(_SLOT, UNIT, exactly(_SLOT, [(1.03, 0.02), (0.6, 0.16)], (1, 0)), b=0.2),
    "two materials": about_a_hole(
        _CORE,
        {"plate": UNIT, "core": hdg.Material(10, 0.3)},
        exactly(_CORE, [(1.01, 0.1), (0.3, 1.0), (2, 1)], None),
        filled=1,
    ),
    "L-shape": Benchmark(
        HERE / "l_shape.geo",
        posed(UNIT, {"far": hdg.Displacement(fields.l_shape)}),
        exactly(fields.l_shape, [(0.03, 0.01), (0.5, -0.3), (-0.3, 0.3)], None),
    ),
    "heated tube": Benchmark(
        HERE / "quarter.geo",
        posed(
            hdg.Material(1, 0.3, expansion=1),
            cuts("x", "y"),
            temperature="log(2 / sqrt(x^2 + y^2)) / log(2)",
        ),
        exactly(fields.heated_tube, [(0.6, 0.8), (1.6, 1.2)], (1, 0)),
        {"radius": 2},
    ),
    "NAFEMS LE1": Benchmark(
        EXAMPLES / "nafems_le1.geo",
        posed(STEEL, {"cuts": hdg.Symmetry(), "outer": hdg.Pressure(-10)}, plane="stress"),
        [Known(None, 92.7, 0.05)],
    ),
    "thin plate": Benchmark(
        HERE / "plate.geo",
        posed(UNIT, _PLATE),
        exactly(fields.plate, [(20, 10, 0), (60, 35, 1)], (100, 100, 0)),
    ),
    "cavity": Benchmark(
        HERE / "cavity.geo",
        posed(UNIT, cuts("x", "y", "z") | _FAR),
        exactly(fields.cavity, [(0.48, 0.64, 0.6), (1.1, 0.5, 0.3)], (1, 0, 0)),
    ),
    "sphere, ν = 0.4999": Benchmark(
        HERE / "sphere.geo",
        posed(
            hdg.Material(1, 0.4999),
            cuts("z") | sector("y", 30) | {"x^2 + y^2 + z^2 < 1.001": hdg.Pressure(1)},
        ),
        exactly(fields.sphere(0.4999), [(1.536, 0.448, 1.2)], (1, 0, 0), mu=1 / 2.9998),
    ),
    "NAFEMS LE11": Benchmark(
        HERE / "le11.geo",
        posed(
            hdg.Material(210e3, 0.3, expansion=2.3e-4),
            cuts("x", "y", "z", "z - 1.79"),
            temperature="sqrt(x^2 + y^2) + z",
        ),
        [
            Known((1, 0, 0), np.sqrt(_AXIAL**2 - _AXIAL * _HOOP + _HOOP**2), 0.006),
            Known((1, 0, 0), (_RADIAL, 0, 0), 5e-9),
        ],
    ),
    # The next three answers are those of references.py.
    "shoulder": Benchmark(
        HERE / "shoulder.geo",
        posed(UNIT, sector("y", 30) | _PULLED),
        [_SHOULDER],
    ),
    "whole shoulder": Benchmark(
        HERE / "shoulder.geo", posed(UNIT, _PULLED), [_SHOULDER], {"angle": 360}
    ),
    "cross hole": Benchmark(
        HERE / "cross_hole.geo",
        posed(UNIT, cuts("x", "y", "z") | {"z > 24.999": hdg.Pressure(-1)}),
        [Known(None, 3.88755, 8e-4)],
    ),
    "bracket": bracket(),
    "grooved bar": grooved_bar(0.3, _GROOVE, 6.575e-3, 45),
    "whole grooved bar": grooved_bar(0.3, _GROOVE, 6.575e-3, None),
    "grooved bar, ν = 0.4999": grooved_bar(0.4999, Known(None, 63.728, 5e-4), 6.392e-3, 20),
}

# By NGSolve, on graded meshes at two orders, and doubted by their last digit. The torsion is exact.
# The stress at the end of the bore's pressure is a limit, which those meshes gave only to 1 %.
GOVERNING = [
    Stored("cantilever", 341.612, 1e-3),
    Stored("cantilever", 323.988, 1e-3, clearance=20),
    Stored("angle", 157.107, 1e-3, clearance=8),
    Stored("angle", 157.107, 1e-3, clearance=3),
    Stored("torsion", 3**0.5 * 400 / np.pi, 0),
    Stored("half-pressed-bore", 270, 2.7),
    Stored("pressure-patch", 61.36, 0.01),
    Stored("pressed-seat", 338.424, 1e-3),
    Stored("hertz", 56.255, 1e-3),
    Stored("spline-notch", 3810.5, 0.1),
    Stored("chilled-bore", 445.9, 0.1),
    Stored("fillet-off-tangent", 251.37, 0.01),
    Stored("hot-spot", 461.93, 0.01),
    Stored("narrow-pressure", 555.78, 0.01),
    Stored("thin-ligament", 10748.72, 0.01),
    Stored("close-holes", 10387.5, 0.1),
    Stored("flat-ellipse", 34158, 1),
]
SUITE |= {own.name + (f" at {own.clearance}" if own.clearance else ""): own for own in GOVERNING}
