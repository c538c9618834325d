"""Exact displacements. Each takes coordinates, and returns the components."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import expm

from hdg_elasticity.base.arrays import Floats

Field = Callable[..., Sequence[Floats]]
NU, MU, KAPPA = 0.3, 1 / 2.6, 1.8  # E = 1, and plane strain


def von_mises(field: Field, x: Sequence[float], mu: float = MU) -> float:
    """Of an isotropic material, in which it depends on neither λ nor an even expansion."""
    step, slopes = 1e-5, np.zeros((3, 3))
    for axis, offset in enumerate(step * np.eye(len(x))):
        ahead, behind = (np.array(field(*(x + sign * offset))) for sign in (1, -1))
        slopes[axis, : len(x)] = (ahead - behind) / (2 * step)
    strain = (slopes + slopes.T) / 2 - np.trace(slopes) / 3 * np.eye(3)
    return float(2 * mu * np.sqrt(1.5 * np.sum(strain**2)))


def cavity(x: Floats, y: Floats, z: Floats) -> Sequence[Floats]:
    """Southwell and Gough's, under a unit tension along z."""
    r, c = np.sqrt(x**2 + y**2 + z**2), 1.3 / 11
    f = -4.5 / r**3 + 3 / r**5 + 15 * z**2 * (1 / r**5 - 1 / r**7)
    return x * (c * f - NU), y * (c * f - NU), z * (1 + c * (f + 4 / r**3 + 6 / r**5))


def l_shape(x: Floats, y: Floats) -> Sequence[Floats]:
    """Williams's first mode."""
    r, t, lam, q = np.hypot(x, y), np.arctan2(y, x), 0.54448373678246, 0.54307557883674
    first = (KAPPA - q * (lam + 1)) * np.cos(lam * t) - lam * np.cos((lam - 2) * t)
    second = (KAPPA + q * (lam + 1)) * np.sin(lam * t) + lam * np.sin((lam - 2) * t)
    return r**lam * first / (2 * MU), r**lam * second / (2 * MU)


def inclusion(core: float) -> Field:
    """Outside a unit disc that is `core` times as stiff, under a unit tension along x."""
    beta = -2 * (core - 1) / (1 + KAPPA * core)
    gamma = (KAPPA - 1) * (1 - core) / (2 * core + KAPPA - 1)

    def field(x: Floats, y: Floats) -> Sequence[Floats]:
        r, t = np.hypot(x, y), np.arctan2(y, x)
        radial = (KAPPA - 1) * r**2 + 2 * gamma
        radial = radial + (beta * (KAPPA + 1) + 2 * r**2 - beta / r**2) * np.cos(2 * t)
        hoop = -(beta * (KAPPA - 1) + 2 * r**2 + beta / r**2) * np.sin(2 * t)
        u = (radial + 1j * hoop) * np.exp(1j * t) / (8 * MU * r)
        return u.real, u.imag

    return field


def ellipse(b: float) -> Field:
    """Inglis's hole with semi-axes 1 and b, under a unit tension along y: Muskhelishvili's form."""
    size, m = (1 + b) / 2, (1 - b) / (1 + b)

    def field(x: Floats, y: Floats) -> Sequence[Floats]:
        z, focus = (x + 1j * y) / size, 2 * np.sqrt(m)
        w = (z + np.sqrt(z - focus) * np.sqrt(z + focus)) / 2
        phi, slope = (w - (2 + m) / w) / 4, (1 + (2 + m) / w**2) / 4
        psi = (w + 1 / (m * w) - (1 + m**2) * (1 + m) / m * w / (w**2 - m)) / 2
        u = size * (KAPPA * phi - z * np.conj(slope / (1 - m / w**2)) - np.conj(psi)) / (2 * MU)
        return u.real, u.imag

    return field


def sphere(nu: float) -> Field:
    """Lamé's, with radii 1 and 2 and a unit pressure inside."""

    def field(*x: Floats) -> Sequence[Floats]:
        r = np.sqrt(sum(own**2 for own in x))
        return [own * (1 - 2 * nu + 4 * (1 + nu) / r**3) / 7 for own in x]

    return field


def heated_tube(x: Floats, y: Floats) -> Sequence[Floats]:
    """Radii 1 and 2, free, with a thermal strain of ln(2 / r) / ln 2."""

    def heat_within(r: Floats | float) -> Floats:
        return (r**2 * (np.log(2 / r) + 0.5) - np.log(2) - 0.5) / (2 * np.log(2))

    r = np.hypot(x, y)
    radial = heat_within(r) / r + ((1 - 2 * NU) * r + 1 / r) * heat_within(2.0) / 3
    return [(1 + NU) / (1 - NU) * radial * own / r for own in (x, y)]


def plate(x: float, y: float, z: float) -> Sequence[Floats]:
    """Pagano's: simply supported, with 0 < z < 1 and a pressure sin kx sin ky on top."""
    k, lam = np.pi / 200, 2 * MU * NU / (1 - 2 * NU)
    m = lam + 2 * MU
    # The slopes of the amplitudes of u1 = u2, u3, σ13 = σ23 and σ33.
    system = np.array(
        [
            [0, -k, 1 / MU, 0],
            [2 * k * lam / m, 0, 0, 1 / m],
            [2 * k**2 * (m - lam**2 / m), 0, 0, -k * lam / m],
            [0, 0, 2 * k, 0],
        ]
    )
    bottom = np.linalg.solve(expm(system)[2:, :2], [0, -1])
    along, across = expm(system * z)[:2, :2] @ bottom
    (cos_x, cos_y), (sin_x, sin_y) = np.cos([k * x, k * y]), np.sin([k * x, k * y])
    return along * cos_x * sin_y, along * sin_x * cos_y, across * sin_x * sin_y
