"""Voigt notation (section 2.2): 11, 22, 12 in 2D and 11, 22, 33, 12, 13, 23 in 3D."""

from functools import cache

import numpy as np

from hdg_elasticity.base.arrays import Floats

# The Voigt position of each tensor entry.
INDEX = {2: np.array([[0, 2], [2, 1]]), 3: np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])}
DIMENSION = {3: 2, 6: 3}  # by the number of components
IN_PLANE = [0, 1, 3]  # the components of 2D among those of 3D


def n_components(dim: int) -> int:
    """m_sd"""
    return dim * (dim + 1) // 2


@cache
def selectors(dim: int) -> Floats:
    """(s, k, i): the matrices E_k of the paper's appendix, with ∇S = Σ E_k ∂/∂x_k, eq. (8)."""
    return (INDEX[dim] == np.arange(n_components(dim))[:, None, None]).astype(float)


def root_of_d(lam: Floats, mu: Floats, dim: int) -> Floats:
    """(..., s, s): D^½ of eq. (11), from its eigenvalues, so that it stays accurate near ν = ½."""
    is_normal = np.arange(n_components(dim)) < dim
    volumetric = np.outer(is_normal, is_normal) / dim
    parts = np.array([volumetric, np.diag(is_normal) - volumetric, np.diag(~is_normal)])
    return np.tensordot(np.sqrt(np.stack([dim * lam + 2 * mu, 2 * mu, mu], axis=-1)), parts, 1)


def von_mises(stress: Floats) -> Floats:
    """(...) from (..., 6)"""
    xx, yy, zz, xy, xz, yz = np.moveaxis(stress, -1, 0)
    of_normal = (xx - zz) ** 2 + (yy - xx) ** 2 + (zz - yy) ** 2
    return np.asarray(np.sqrt(of_normal / 2 + 3 * (xy**2 + xz**2 + yz**2)))


def principal(stress: Floats) -> Floats:
    """(..., 3), descending, from (..., 6)"""
    return np.asarray(np.linalg.eigvalsh(stress[..., INDEX[3]])[..., ::-1], dtype=float)


def largest_principal(stress: Floats) -> Floats:
    """(...) from (..., 6), by Lode's angle: to eight digits, and far sooner than `principal`."""
    mean, radius = stress[..., :3].sum(axis=-1) / 3, von_mises(stress) / 3
    xx, yy, zz, xy, xz, yz = np.moveaxis(stress, -1, 0)
    unit = np.where(radius > 0, radius, 1)
    xx, yy, zz, xy, xz, yz = (own / unit for own in (xx - mean, yy - mean, zz - mean, xy, xz, yz))
    determinant = xx * (yy * zz - yz**2) - yy * xz**2 - zz * xy**2 + 2 * xy * xz * yz
    return np.asarray(mean + 2 * radius * np.cos(np.arccos(np.clip(determinant / 2, -1, 1)) / 3))
