import hdg_elasticity as hdg

mesh = hdg.structured_mesh("tri", 16)  # or hdg.read_mesh("bracket.msh")
steel = hdg.Material(young=210e9, poisson=0.3)
boundaries = {"xmin": hdg.Displacement([0, 0]), "ymax": hdg.Traction(lambda x, y: (0, -1e6 * x))}
solution = hdg.solve(hdg.Problem(mesh, steel, boundaries, plane="stress"), degree=3)

print(solution.displacement([1, 1]), solution.von_mises([0.5, 0.5]), solution.reactions["xmin"])
solution.plot("von_mises").figure.savefig("plate.png")
solution.save("plate.vtu")
