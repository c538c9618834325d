"""Stacks (c, n, n) of small dense matrices."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hdg_elasticity.base.arrays import Floats

_SMALL = 24
_PANEL = 48  # rows
_THIN = 60  # columns, below which NumPy's symmetric product is slower than its general one


@dataclass(frozen=True)
class Factor:
    """Cholesky's A = L Lᵀ. NumPy cannot substitute, so each panel of rows is a product.

    The vectors x (c, m, n) are rows, and are overwritten.
    """

    panels: list[Floats]  # (c, its rows, all rows so far): from what is solved and what is given

    def forward(self, x: Floats) -> Floats:
        """L⁻¹ x"""
        for panel in self.panels:
            _, count, end = panel.shape
            x[..., end - count : end] = x[..., :end] @ panel.mT
        return x

    def solve(self, x: Floats) -> Floats:
        """A⁻¹ x"""
        x = self.forward(x)
        for panel in reversed(self.panels):
            _, count, end = panel.shape
            shares = x[..., end - count : end] @ panel
            x[..., : end - count] += shares[..., :-count]
            x[..., end - count : end] = shares[..., -count:]
        return x


def factorised(matrices: Floats) -> Factor:
    """Reads their lower triangles."""
    factor, n = Factor([]), matrices.shape[1]
    count = -(-n // _PANEL)
    for start, end in pairwise(n * index // count for index in range(count + 1)):
        lower = factor.forward(matrices[:, start:end, :start].copy())
        white = whitening(matrices[:, start:end, start:end] - (gram(lower) if start else 0))
        factor.panels.append(np.concatenate([-white @ lower, white], axis=2))
    return factor


def gram(rows: Floats) -> Floats:
    """rows rowsᵀ"""
    return rows @ (rows if min(rows.shape[1:]) >= _THIN else rows.copy("K")).mT


def joined(blocks: Floats) -> Floats:
    """(c, i a, j b) from (c, i, j, a, b)"""
    c, i, j, a, b = blocks.shape
    return blocks.swapaxes(2, 3).reshape(c, i * a, j * b)


def whitening(matrices: Floats) -> Floats:
    """The lower triangular W with W A Wᵀ = I, so that A⁻¹ = Wᵀ W. Reads A's lower triangle."""
    return _inverse(np.asarray(np.linalg.cholesky(matrices)))


def _inverse(lower: Floats) -> Floats:
    """By halves, since NumPy's `inv` knows no triangles, and takes three times as long."""
    if lower.shape[-1] <= _SMALL:
        return np.asarray(np.linalg.inv(lower))
    half, inverse = lower.shape[-1] // 2, np.zeros_like(lower)
    first = inverse[..., :half, :half] = _inverse(lower[..., :half, :half])
    second = inverse[..., half:, half:] = _inverse(lower[..., half:, half:])
    inverse[..., half:, :half] = -second @ (lower[..., half:, :half] @ first)
    return inverse
