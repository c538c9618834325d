"""The paper's discretisation of the smooth problems in NGSolve. Prints one JSON object.

It is spared some work that `hdg-elasticity verify` does: it is handed the mesh as arrays, and
computes no post-process.
"""

import argparse
import json
from math import pi, sqrt
from typing import Any

import netgen.meshing
import ngsolve as ng
import numpy as np

LAMBDA, MU, TAU = 0.4, 0.4, 3.0  # E = 1, ν = 0.25
VOIGT = {2: [[0, 2], [2, 1]], 3: [[0, 3, 4], [3, 1, 5], [4, 5, 2]]}


def load_mesh(path: str) -> Any:
    arrays = np.load(path)
    dim = arrays["points"].shape[1]
    mesh = netgen.meshing.Mesh(dim=dim)
    mesh.AddPoints(np.pad(arrays["points"], ((0, 0), (0, 3 - dim))))
    for name, of_dim in (("cells", dim), ("held", dim - 1), ("loaded", dim - 1)):
        region = mesh.AddRegion(name, dim=of_dim)
        mesh.AddElements(dim=of_dim, index=region, data=arrays[name].astype(np.int32), base=0)
    return ng.Mesh(mesh)


def exact_displacement(dim: int) -> list[Any]:
    x, y, z = ng.x, ng.y, ng.z
    if dim == 2:
        return [y * ng.sin(pi * x) / 100, (x * x * x + ng.cos(pi * y)) / 100]
    cycles = ((x, y, z), (y, z, x), (z, x, y))
    return [(a * ng.sin(2 * pi * b) + b * ng.cos(2 * pi * c)) / 100 for a, b, c in cycles]


def operators(dim: int) -> tuple[Any, Any, Any]:
    """Constant matrices: gradient → D^½ ∇S u, D^½ itself, and Voigt vector → tensor."""
    size = dim * (dim + 1) // 2
    to_voigt = (np.ravel(VOIGT[dim]) == np.arange(size)[:, None]).astype(float)
    stiffness = np.diag([2 * MU] * dim + [MU] * (size - dim))
    stiffness[:dim, :dim] += LAMBDA
    values, vectors = np.linalg.eigh(stiffness)
    root = vectors * np.sqrt(values) @ vectors.T

    def constant(matrix: Any) -> Any:
        return ng.CF(tuple(matrix.ravel().tolist()), dims=matrix.shape)

    return constant(root @ to_voigt), constant(root), constant(to_voigt.T @ root)


def keep_linear_traces_coarse(mesh: Any, space: Any, facet: Any, k: int) -> None:
    """By default BDDC's coarse space has only each face's constant, and misses rotations."""
    for face in mesh.facets:
        dofs = facet.GetDofNrs(face)
        for linear in (dofs[1], dofs[k + 1]) if mesh.dim == 3 else (dofs[1],):
            for component in range(mesh.dim):
                dof = space.Range(2).start + component * facet.ndof + linear
                space.SetCouplingType(dof, ng.COUPLING_TYPE.WIREBASKET_DOF)


def solve(mesh: Any, k: int, solver: str) -> dict[str, float]:
    d = mesh.dim
    root_strain, _, to_stress = operators(d)
    coordinates, exact_u = (ng.x, ng.y, ng.z)[:d], exact_displacement(d)
    exact_mixed = -root_strain * ng.CF(tuple(c.Diff(x) for c in exact_u for x in coordinates))
    exact_stress = (-to_stress * exact_mixed).Reshape((d, d))
    force = ng.CF(
        tuple(-sum(exact_stress[i, j].Diff(x) for j, x in enumerate(coordinates)) for i in range(d))
    )
    exact, normal = ng.CF(tuple(exact_u)), ng.specialcf.normal(d)

    scalar = ng.L2(mesh, order=k)
    facet = ng.FacetFESpace(mesh, order=k, dirichlet="held")
    space = scalar ** (d * (d + 1) // 2) * ng.VectorL2(mesh, order=k) * facet**d
    if solver == "bddc-linear":
        keep_linear_traces_coarse(mesh, space, facet, k)
    (mixed, u, trace), (v, w, trace_test) = space.TnT()

    def flux(field: Any) -> Any:
        return (to_stress * field).Reshape((d, d)) * normal

    def strain(field: Any) -> Any:
        return root_strain * ng.Grad(field).Reshape((d * d,))

    jump, jump_test = u - trace, w - trace_test
    form = ng.BilinearForm(space, condense=True, symmetric=True)
    form += (-mixed * v - strain(u) * v - strain(w) * mixed).Compile() * ng.dx
    form += (flux(v) * jump + flux(mixed) * jump_test + TAU * jump * jump_test).Compile() * ng.dx(
        element_boundary=True
    )
    load = ng.LinearForm(space)
    load += (force * w).Compile() * ng.dx(bonus_intorder=4)
    outward = ng.CF((0,) * (d - 1) + (-1,))
    load += (exact_stress * outward * trace_test.Trace()) * ng.ds("loaded", bonus_intorder=4)

    is_direct = solver == "sparsecholesky"
    bddc = None if is_direct else ng.Preconditioner(form, "bddc", inverse="sparsecholesky")
    form.Assemble()
    load.Assemble()
    solution = ng.GridFunction(space)
    solution.components[2].Set(exact, definedon=mesh.Boundaries("held"), bonus_intorder=4)
    residual = load.vec.CreateVector()
    residual.data = load.vec + form.harmonic_extension_trans * load.vec - form.mat * solution.vec
    if bddc:
        free = ng.Projector(space.FreeDofs(True), True)
        free.Project(residual)
        inverse = ng.CGSolver(form.mat, free @ bddc.mat, tol=1e-12, maxiter=5000)
    else:
        inverse = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
    solution.vec.data += inverse * residual
    solution.vec.data += form.harmonic_extension * solution.vec
    solution.vec.data += form.inner_solve * load.vec

    def norm(error: Any) -> float:
        return sqrt(ng.Integrate((error * error).Compile(), mesh, order=2 * k + 6))

    return {
        "trace_dofs": space.FreeDofs(True).NumSet(),
        "error_u": norm(solution.components[1] - exact),
        "error_L": norm(solution.components[0] - exact_mixed),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh", help="an .npz file from against_ngsolve.py")
    parser.add_argument("degree", type=int)
    parser.add_argument("solver", choices=("sparsecholesky", "bddc", "bddc-linear"))
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    ng.ngsglobals.msg_level = 0
    ng.SetNumThreads(arguments.threads)
    ng.SetHeapSize(100_000_000)
    with ng.TaskManager():
        print(json.dumps(solve(load_mesh(arguments.mesh), arguments.degree, arguments.solver)))


if __name__ == "__main__":
    main()
