"""Cut a batch into pieces whose faces have equal degrees, and drop its padding (see `degrees`)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats, Ints, label_rows, rectangles_by_label
from hdg_elasticity.local.batches import Batch, CellIndex
from hdg_elasticity.local.integrals import ScalarIntegrals
from hdg_elasticity.local.spaces import Spaces
from hdg_elasticity.reference.basis import Basis
from hdg_elasticity.reference.cells import QUAD, CellType


@dataclass(frozen=True)
class Piece:
    """The indices are whole slices if nothing is padded, so that nothing is copied."""

    batch: Batch  # with the true degrees of its faces
    classes: Ints | slice  # in the whole batch
    cells: CellIndex
    functions: Ints | slice  # among the padded trace functions
    unknowns: Ints | slice  # the same, over all components


@dataclass(frozen=True)
class Condensed:
    """What a piece gives to the trace system."""

    batch: Batch
    matrices: Floats  # (c, t d, t d)
    normal_moments: Floats  # (c, t, d)
    vertex_traces: Floats  # (c, t, corners)
    volume: Floats  # (c,)


def pieces(batch: Batch) -> Iterator[Piece]:
    cell, spaces, whole = batch.shapes.cell, batch.spaces, slice(None)
    if (batch.face_degrees == spaces.face_degrees).all():
        yield Piece(batch, whole, (whole, whole), whole, whole)
        return
    degrees = batch.face_degrees.reshape(-1, len(cell.faces))
    patterns, first = label_rows(degrees)
    for pattern, example in enumerate(first):
        true = replace(spaces, face_degrees=tuple(degrees[example].tolist()))
        functions = _kept_functions(cell, true, spaces)
        unknowns = (functions[:, None] * cell.dim + np.arange(cell.dim)).ravel()
        classes, members = np.nonzero(patterns.reshape(batch.cells.shape) == pattern)
        for chosen in rectangles_by_label(classes, *[batch.cells.size] * 2):
            own, cells = classes[chosen[:, 0]], (classes[chosen], members[chosen])
            part = replace(batch.select(own, cells), spaces=true)
            yield Piece(part, own, cells, functions, unknowns)


def without_padding(batch: Batch, matrices: Floats, integrals: ScalarIntegrals) -> list[Condensed]:
    return [
        Condensed(
            piece.batch,
            np.ascontiguousarray(matrices[piece.classes][:, piece.unknowns][..., piece.unknowns]),
            integrals.normal_moments[piece.classes][:, piece.functions],
            integrals.vertex_traces[piece.classes][:, piece.functions],
            integrals.volume[piece.classes],
        )
        for piece in pieces(batch)
    ]


def _kept_functions(cell: CellType, true: Spaces, padded: Spaces) -> Ints:
    starts = np.cumsum([0, *padded.trace_sizes(cell)])
    faces = range(len(cell.faces))
    return np.concatenate(
        [starts[f] + nested(true.trace(cell, f), padded.trace(cell, f)) for f in faces]
    )


@cache
def nested(lower: Basis, higher: Basis) -> Ints:
    """Where the functions of an orthonormal basis lie in that of a higher degree."""
    if lower.cell is QUAD and lower.kind == "natural":  # products, and not sorted by degree
        powers = np.arange(lower.degree + 1)
        return (powers[:, None] * (higher.degree + 1) + powers).ravel()
    return np.arange(lower.size)
