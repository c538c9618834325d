"""An open model."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from hdg_elasticity.cad.child.creases import is_smooth
from hdg_elasticity.cad.child.sizing import Limits, limits_of
from hdg_elasticity.cad.records import Key, Outline


@dataclass(frozen=True)
class CadModel:
    gmsh: Any
    outline: Outline
    solid_of: dict[int, int]  # by Gmsh's entity: bonding cuts solids that overlap into several
    names: dict[int, str]  # by solid
    # The numbers that users know, of faces and edges that were cut at a vertex or down a cone
    numbers: dict[Key, int] = field(default_factory=dict)

    @property
    def dim(self) -> int:
        return self.outline.dim

    @cached_property
    def limits(self) -> Limits:
        return limits_of(self.gmsh)

    @cached_property
    def smooth_curves(self) -> tuple[int, ...]:
        """By the numbers that users know."""
        curves = self.gmsh.model.getEntities(1) if self.dim == 3 else []
        found = {(self.numbers.get(key, key[1]), is_smooth(self.gmsh, key[1])) for key in curves}
        return tuple(sorted(number for number, _ in found if (number, False) not in found))

    def faces_of(self, entity: int) -> list[int]:
        return [abs(tag) for _, tag in self.gmsh.model.getBoundary([(self.dim, entity)], False)]


def can_cut(model: CadModel) -> bool:
    """Only OpenCASCADE can, not Gmsh's own kernel."""
    return set(model.solid_of) <= {tag for _, tag in model.gmsh.model.occ.getEntities(model.dim)}


def parts_of(model: CadModel) -> list[set[int]]:
    """The sets of solids that hang together by shared faces."""
    parts: list[tuple[set[int], set[int]]] = []
    for entity, solid in model.solid_of.items():
        solids, faces = {solid}, set(model.faces_of(entity))
        for joined in [part for part in parts if part[1] & faces]:
            parts.remove(joined)
            solids, faces = solids | joined[0], faces | joined[1]
        parts.append((solids, faces))
    return sorted((solids for solids, _ in parts), key=min)
