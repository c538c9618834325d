"""Written by `make formulas` from `displacements.py`: do not edit.

Each function takes the coordinates, then λ and μ. `u_and_strain` gives both, as they share work.
"""

from typing import Any

from numpy import cos, exp, pi, sin


def _smooth2d_2_u(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    return [y * sin(pi * x) / 100, x**3 / 100 + cos(pi * y) / 100]


def _smooth2d_2_stress(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * x
    t1 = pi * y
    t2 = t1 * cos(t0)
    t3 = mu / 50
    t4 = pi * sin(t1)
    t5 = lam * (t2 / 100 - t4 / 100)
    return [t2 * t3 + t5, -t3 * t4 + t5, mu * (3 * x**2 / 100 + sin(t0) / 100)]


def _smooth2d_2_force(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi**2
    t1 = pi * x
    t2 = t0 * y * sin(t1)
    t3 = cos(pi * y)
    t4 = pi * cos(t1) / 100
    return [
        lam * t2 / 100 + mu * t2 / 50,
        -lam * (-t0 * t3 / 100 + t4) + mu * t0 * t3 / 50 - mu * (t4 + 3 * x / 50),
    ]


def _smooth2d_2_u_and_strain(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * x
    t1 = sin(t0) / 100
    t2 = pi * y
    return [
        t1 * y,
        x**3 / 100 + cos(t2) / 100,
        t2 * cos(t0) / 100,
        -pi * sin(t2) / 100,
        t1 + 3 * x**2 / 100,
    ]


def _smooth3d_3_u(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 2 * pi
    t1 = t0 * y
    t2 = x / 100
    t3 = t0 * z
    t4 = y / 100
    t5 = t0 * x
    t6 = z / 100
    return [t2 * sin(t1) + t4 * cos(t3), t4 * sin(t3) + t6 * cos(t5), t2 * cos(t1) + t6 * sin(t5)]


def _smooth3d_3_stress(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 2 * pi
    t1 = t0 * y
    t2 = sin(t1)
    t3 = mu / 50
    t4 = t0 * x
    t5 = sin(t4)
    t6 = t0 * z
    t7 = sin(t6)
    t8 = lam * (t2 / 100 + t5 / 100 + t7 / 100)
    t9 = cos(t6)
    t10 = cos(t1)
    t11 = pi / 50
    t12 = t11 * x
    t13 = t11 * z
    t14 = t11 * y
    t15 = cos(t4)
    return [
        t2 * t3 + t8,
        t3 * t7 + t8,
        t3 * t5 + t8,
        mu * (t10 * t12 - t13 * t5 + t9 / 100),
        mu * (t10 / 100 + t13 * t15 - t14 * t7),
        mu * (-t12 * t2 + t14 * t9 + t15 / 100),
    ]


def _smooth3d_3_force(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 2 * pi
    t1 = t0 * x
    t2 = cos(t1)
    t3 = pi / 50
    t4 = pi**2
    t5 = t0 * y
    t6 = t0 * z
    t7 = cos(t6)
    t8 = t4 / 25
    t9 = cos(t5)
    return [
        -lam * t2 * t3 + mu * t4 * x * sin(t5) / 25 - mu * (pi * t2 / 50 - t7 * t8 * y),
        -lam * t3 * t9 + mu * t4 * y * sin(t6) / 25 - mu * (-t2 * t8 * z + pi * t9 / 50),
        -lam * t3 * t7 + mu * t4 * z * sin(t1) / 25 - mu * (pi * t7 / 50 - t8 * t9 * x),
    ]


def _smooth3d_3_u_and_strain(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 2 * pi
    t1 = t0 * y
    t2 = sin(t1)
    t3 = t2 / 100
    t4 = t0 * z
    t5 = cos(t4)
    t6 = t5 / 100
    t7 = sin(t4)
    t8 = t7 / 100
    t9 = t0 * x
    t10 = cos(t9)
    t11 = t10 / 100
    t12 = cos(t1)
    t13 = t12 / 100
    t14 = sin(t9)
    t15 = t14 / 100
    t16 = pi / 50
    t17 = t16 * x
    t18 = t16 * z
    t19 = t16 * y
    return [
        t3 * x + t6 * y,
        t11 * z + t8 * y,
        t13 * x + t15 * z,
        t3,
        t8,
        t15,
        t12 * t17 - t14 * t18 + t6,
        t10 * t18 + t13 - t19 * t7,
        t11 - t17 * t2 + t19 * t5,
    ]


def _incompressible_2_u(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = y - 1
    t1 = x - 1
    return [-t0 * t1**2 * x**2 * y * (2 * y - 1), t0**2 * t1 * x * y**2 * (2 * x - 1)]


def _incompressible_2_stress(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = x - 1
    t1 = t0**2
    t2 = 2 * y
    t3 = t2 - 1
    t4 = y - 1
    t5 = t3 * t4
    t6 = x**2
    t7 = 2 * x
    t8 = 2 * mu
    t9 = t4**2
    t10 = t7 - 1
    t11 = t0 * t10 * x
    t12 = y**2
    t13 = t1 * t6
    t14 = t13 * t3
    return [
        t8 * (-t1 * t2 * t5 * x - t5 * t6 * y * (t7 - 2)),
        t8 * (t11 * t12 * (t2 - 2) + t11 * t2 * t9),
        mu
        * (
            t0 * t10 * t12 * t9
            + 2 * t0 * t12 * t9 * x
            + t10 * t12 * t9 * x
            - t13 * t2 * t4
            - t14 * t4
            - t14 * y
        ),
    ]


def _incompressible_2_force(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = x**2
    t1 = 2 * y
    t2 = t1 - 1
    t3 = t0 * t2
    t4 = y - 1
    t5 = t1 * t4
    t6 = x - 1
    t7 = t6**2
    t8 = t2 * t7
    t9 = 2 * x
    t10 = t9 - 2
    t11 = 4 * y
    t12 = t11 * t4 * x
    t13 = 2 * mu
    t14 = t0 * t7
    t15 = t4**2
    t16 = t15 * x
    t17 = t11 * t6
    t18 = t9 - 1
    t19 = t1 * t18
    t20 = y**2
    t21 = t1 - 2
    t22 = t6 * t9
    t23 = t18 * t20
    t24 = t21 * t23
    t25 = t15 * t6
    t26 = t10 * t3
    return [
        -mu
        * (
            -t11 * t14
            - 2 * t14 * t2
            - 4 * t14 * t4
            + t16 * t17
            + t16 * t19
            + t19 * t25
            + t20 * t21 * t22
            + t24 * t6
            + t24 * x
        )
        - t13 * (-t10 * t12 * t2 - t3 * t5 - t5 * t8),
        -mu
        * (
            -t0 * t10 * t5
            - t1 * t8 * x
            - t12 * t7
            + 2 * t15 * t18 * t20
            + 4 * t15 * t20 * t6
            + 4 * t15 * t20 * x
            - t26 * t4
            - t26 * y
            - t4 * t8 * t9
        )
        - t13 * (t17 * t18 * t21 * x + t18 * t25 * t9 + t22 * t23),
    ]


def _incompressible_2_u_and_strain(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = y - 1
    t1 = 2 * y
    t2 = t1 - 1
    t3 = x**2
    t4 = x - 1
    t5 = t4**2
    t6 = t3 * t5
    t7 = t2 * t6
    t8 = t7 * y
    t9 = 2 * x
    t10 = t9 - 1
    t11 = y**2
    t12 = t0**2
    t13 = t0 * t2
    t14 = t10 * t4 * x
    return [
        -t0 * t8,
        t10 * t11 * t12 * t4 * x,
        -t1 * t13 * t5 * x - t13 * t3 * y * (t9 - 2),
        t1 * t12 * t14 + t11 * t14 * (t1 - 2),
        -t0 * t1 * t6
        - t0 * t7
        + t10 * t11 * t12 * t4
        + t10 * t11 * t12 * x
        + 2 * t11 * t12 * t4 * x
        - t8,
    ]


def _incompressible_printed_2_u(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = x**2 * y * (x - 1) ** 2 * (y - 1) * (2 * y - 1)
    return [-t0, t0]


def _incompressible_printed_2_stress(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = (x - 1) ** 2
    t1 = 2 * y
    t2 = t1 - 1
    t3 = y - 1
    t4 = t1 * t3
    t5 = t0 * t2 * t4 * x
    t6 = x**2
    t7 = t2 * t3 * t6 * y * (2 * x - 2)
    t8 = 2 * mu
    t9 = t0 * t6
    t10 = t2 * t9
    t11 = t10 * t3 + t10 * y + t4 * t9
    t12 = t11 - t5 - t7
    t13 = lam * t12
    return [t13 + t8 * (-t5 - t7), t11 * t8 + t13, -mu * t12]


def _incompressible_printed_2_force(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 2 * y
    t1 = t0 - 1
    t2 = x**2
    t3 = y - 1
    t4 = t2 * t3
    t5 = t0 * t4
    t6 = t1 * t5
    t7 = (x - 1) ** 2
    t8 = t1 * t7
    t9 = t0 * t8
    t10 = t3 * t9
    t11 = 2 * x
    t12 = t11 - 2
    t13 = t1 * t12
    t14 = t3 * x * y
    t15 = 4 * t13 * t14
    t16 = 2 * mu
    t17 = t2 * y
    t18 = 4 * t7
    t19 = t17 * t18
    t20 = t18 * t4
    t21 = 2 * t2 * t8
    t22 = t11 * t3 * t8 + t12 * t5 + t13 * t17 + t13 * t4 + t14 * t18 + t9 * x
    t23 = -t19 - t20 - t21 + t22
    t24 = -t10 - t15 + t22 - t6
    return [
        -lam * t24 - mu * t23 - t16 * (-t10 - t15 - t6),
        lam * t23 + mu * t24 - t16 * (t19 + t20 + t21),
    ]


def _incompressible_printed_2_u_and_strain(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = y - 1
    t1 = 2 * y
    t2 = t1 - 1
    t3 = x**2
    t4 = (x - 1) ** 2
    t5 = t3 * t4
    t6 = t2 * t5
    t7 = t6 * y
    t8 = t0 * t7
    t9 = t0 * t2
    t10 = t1 * t4 * t9 * x
    t11 = t3 * t9 * y * (2 * x - 2)
    t12 = t0 * t1 * t5 + t0 * t6 + t7
    return [-t8, t8, -t10 - t11, t12, t10 + t11 - t12]


def _incompressible3d_3_u(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * y
    t1 = pi * z
    t2 = pi * x
    return [sin(t0) * cos(t1) / 100, sin(t1) * cos(t2) / 100, sin(t2) * cos(t0) / 100]


def _incompressible3d_3_stress(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * x
    t1 = sin(t0)
    t2 = pi * z
    t3 = pi / 100
    t4 = t3 * sin(t2)
    t5 = pi * y
    t6 = cos(t5)
    t7 = cos(t2)
    t8 = sin(t5)
    t9 = cos(t0)
    return [
        0,
        0,
        0,
        mu * (-t1 * t4 + pi * t6 * t7 / 100),
        mu * (-t4 * t8 + pi * t6 * t9 / 100),
        mu * (-t1 * t3 * t8 + pi * t7 * t9 / 100),
    ]


def _incompressible3d_3_force(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * z
    t1 = pi * y
    t2 = pi**2 * mu / 50
    t3 = pi * x
    return [t2 * sin(t1) * cos(t0), t2 * sin(t0) * cos(t3), t2 * sin(t3) * cos(t1)]


def _incompressible3d_3_u_and_strain(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = pi * y
    t1 = sin(t0)
    t2 = pi * z
    t3 = cos(t2)
    t4 = pi * x
    t5 = cos(t4)
    t6 = sin(t2) / 100
    t7 = sin(t4)
    t8 = cos(t0)
    t9 = pi * t6
    return [
        t1 * t3 / 100,
        t5 * t6,
        t7 * t8 / 100,
        0,
        0,
        0,
        pi * t3 * t8 / 100 - t7 * t9,
        -t1 * t9 + pi * t5 * t8 / 100,
        -pi * t1 * t7 / 100 + pi * t3 * t5 / 100,
    ]


def _bump2d_2_u(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2)
    return [t0 / 100 + y / 200, -t0 / 200 + x**2 / 200]


def _bump2d_2_stress(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 60 - 200 * x
    t1 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2)
    t2 = t1 / 100
    t3 = 120 - 200 * y
    t4 = t1 / 200
    t5 = lam * (t0 * t2 - t3 * t4)
    t6 = t2 * t3
    return [mu * t0 * t1 / 50 + t5, -mu * t6 + t5, mu * (-t0 * t4 + t6 + x / 100 + 1 / 200)]


def _bump2d_2_force(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2)
    t1 = 60 - 200 * x
    t2 = t1**2
    t3 = 2 * t0
    t4 = t0 / 200
    t5 = 120 - 200 * y
    t6 = t1 * t5
    t7 = t3 + t4 * t6
    t8 = t5**2
    t9 = t0 * t6 / 100 + t0
    return [
        -lam * (t0 * t2 / 100 - t7) - mu * t0 * t2 / 50 + 4 * mu * t0 - mu * (t0 * t8 / 100 - t7),
        -lam * (-t4 * t8 + t9) + mu * t0 * t8 / 100 - mu * t3 - mu * (-t2 * t4 + t9 + 1 / 100),
    ]


def _bump2d_2_u_and_strain(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2)
    t1 = t0 / 100
    t2 = t0 / 200
    t3 = 60 - 200 * x
    t4 = 120 - 200 * y
    return [
        t1 + y / 200,
        -t2 + x**2 / 200,
        t1 * t3,
        -t2 * t4,
        t1 * t4 - t2 * t3 + x / 100 + 1 / 200,
    ]


def _bump3d_3_u(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2 - (10 * z - 4) ** 2)
    return [t0 / 100 + y / 200, -t0 / 200 + x**2 / 200, t0 / 400]


def _bump3d_3_stress(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 60 - 200 * x
    t1 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2 - (10 * z - 4) ** 2)
    t2 = t1 / 100
    t3 = 80 - 200 * z
    t4 = t1 / 400
    t5 = 120 - 200 * y
    t6 = t1 / 200
    t7 = lam * (t0 * t2 + t3 * t4 - t5 * t6)
    t8 = t2 * t5
    t9 = t3 * t6
    return [
        mu * t0 * t1 / 50 + t7,
        -mu * t8 + t7,
        mu * t9 + t7,
        mu * (-t0 * t6 + t8 + x / 100 + 1 / 200),
        mu * (t0 * t4 + t2 * t3),
        mu * (t1 * t5 / 400 - t9),
    ]


def _bump3d_3_force(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2 - (10 * z - 4) ** 2)
    t1 = 60 - 200 * x
    t2 = t1**2
    t3 = mu * t0
    t4 = 80 - 200 * z
    t5 = t4**2
    t6 = t0 / 100
    t7 = 2 * t0
    t8 = t0 / 400
    t9 = t4 * t8
    t10 = t1 * t9 - t7
    t11 = 120 - 200 * y
    t12 = t11**2
    t13 = t0 / 200
    t14 = t1 * t11
    t15 = t13 * t14
    t16 = t0 + t11 * t9
    t17 = t14 * t6
    t18 = t0 / 2
    t19 = t1 * t4 * t6 - t18
    t20 = t11 * t13 * t4
    return [
        -lam * (t10 - t15 + t2 * t6)
        + 4 * mu * t0
        - mu * (t10 + t5 * t6)
        - mu * (t0 * t12 / 100 - t15 - t7)
        - t2 * t3 / 50,
        -lam * (-t12 * t13 + t16 + t17)
        + mu * t0 * t12 / 100
        - mu * t7
        - mu * (-t13 * t5 + t16)
        - mu * (t0 - t13 * t2 + t17 + 1 / 100),
        -lam * (t19 - t20 + t5 * t8)
        + mu * t0
        - mu * (t19 + t2 * t8)
        - mu * (t0 * t12 / 400 - t18 - t20)
        - t3 * t5 / 200,
    ]


def _bump3d_3_u_and_strain(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = exp(-((10 * x - 3) ** 2) - (10 * y - 6) ** 2 - (10 * z - 4) ** 2)
    t1 = t0 / 100
    t2 = t0 / 200
    t3 = t0 / 400
    t4 = 60 - 200 * x
    t5 = 120 - 200 * y
    t6 = 80 - 200 * z
    return [
        t1 + y / 200,
        -t2 + x**2 / 200,
        t3,
        t1 * t4,
        -t2 * t5,
        t3 * t6,
        t1 * t5 - t2 * t4 + x / 100 + 1 / 200,
        t1 * t6 + t3 * t4,
        t0 * t5 / 400 - t2 * t6,
    ]


def _patch_2_u(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    return [x / 50 - 3 * y / 100 + 1 / 100, 7 * x / 100 + y / 25 - 1 / 50]


def _patch_2_stress(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 3 * lam / 50
    t1 = mu / 25
    return [t0 + t1, 2 * mu / 25 + t0, t1]


def _patch_2_force(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    return [0, 0]


def _patch_2_u_and_strain(x: Any, y: Any, lam: Any, mu: Any) -> list[Any]:
    return [x / 50 - 3 * y / 100 + 1 / 100, 7 * x / 100 + y / 25 - 1 / 50, 1 / 50, 1 / 25, 1 / 25]


def _patch_3_u(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    return [
        x / 50 - 3 * y / 100 + z / 20 + 1 / 100,
        7 * x / 100 + y / 25 - z / 100 - 1 / 50,
        -3 * x / 50 + y / 50 + 2 * z / 25 + 3 / 100,
    ]


def _patch_3_stress(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    t0 = 7 * lam / 50
    t1 = mu / 25
    t2 = mu / 100
    return [t0 + t1, 2 * mu / 25 + t0, 4 * mu / 25 + t0, t1, -t2, t2]


def _patch_3_force(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    return [0, 0, 0]


def _patch_3_u_and_strain(x: Any, y: Any, z: Any, lam: Any, mu: Any) -> list[Any]:
    return [
        x / 50 - 3 * y / 100 + z / 20 + 1 / 100,
        7 * x / 100 + y / 25 - z / 100 - 1 / 50,
        -3 * x / 50 + y / 50 + 2 * z / 25 + 3 / 100,
        1 / 50,
        1 / 25,
        2 / 25,
        1 / 25,
        -1 / 100,
        1 / 100,
    ]


FORMULAS: Any = {
    ("smooth2d", 2): {
        "u": _smooth2d_2_u,
        "stress": _smooth2d_2_stress,
        "force": _smooth2d_2_force,
        "u_and_strain": _smooth2d_2_u_and_strain,
    },
    ("smooth3d", 3): {
        "u": _smooth3d_3_u,
        "stress": _smooth3d_3_stress,
        "force": _smooth3d_3_force,
        "u_and_strain": _smooth3d_3_u_and_strain,
    },
    ("incompressible", 2): {
        "u": _incompressible_2_u,
        "stress": _incompressible_2_stress,
        "force": _incompressible_2_force,
        "u_and_strain": _incompressible_2_u_and_strain,
    },
    ("incompressible-printed", 2): {
        "u": _incompressible_printed_2_u,
        "stress": _incompressible_printed_2_stress,
        "force": _incompressible_printed_2_force,
        "u_and_strain": _incompressible_printed_2_u_and_strain,
    },
    ("incompressible3d", 3): {
        "u": _incompressible3d_3_u,
        "stress": _incompressible3d_3_stress,
        "force": _incompressible3d_3_force,
        "u_and_strain": _incompressible3d_3_u_and_strain,
    },
    ("bump2d", 2): {
        "u": _bump2d_2_u,
        "stress": _bump2d_2_stress,
        "force": _bump2d_2_force,
        "u_and_strain": _bump2d_2_u_and_strain,
    },
    ("bump3d", 3): {
        "u": _bump3d_3_u,
        "stress": _bump3d_3_stress,
        "force": _bump3d_3_force,
        "u_and_strain": _bump3d_3_u_and_strain,
    },
    ("patch", 2): {
        "u": _patch_2_u,
        "stress": _patch_2_stress,
        "force": _patch_2_force,
        "u_and_strain": _patch_2_u_and_strain,
    },
    ("patch", 3): {
        "u": _patch_3_u,
        "stress": _patch_3_stress,
        "force": _patch_3_force,
        "u_and_strain": _patch_3_u_and_strain,
    },
}
