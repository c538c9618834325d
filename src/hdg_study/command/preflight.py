"""Refuse bad input before any job starts. Unlike the Snakefile, this may use the solver."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_study.planning.cases import Config, problem_dimension, tau_of
from hdg_study.planning.plan import Plan, make_plan
from hdg_study.workspace.root import ROOT


def checked_plan(config: Config, files: Sequence[Path]) -> Plan:
    if not (ROOT / "Snakefile").is_file():
        raise InputError("this installation lacks the workflow: install hdg-elasticity again")
    plan = make_plan(config, files)
    for name, keys in plan.settings.get("problems", {}).items():
        from hdg_study.solves.formulas import manufactured  # the paper needs none of this

        try:
            dim = problem_dimension(name, plan.settings) or 0
            plane = keys.get("plane", "strain") if dim == 2 else None
            with warnings.catch_warnings(action="ignore"):  # the solves will repeat them
                manufactured(keys).material.law(dim, plane)
        except InputError as error:
            raise InputError(f"problems.{name}: {error}") from None
    for name, study in plan.studies.items():
        for case in {case.tau_form: case for case in study.cases if case.tau_form}.values():
            from hdg_elasticity.local.stabilisation import stabilisation

            try:
                stabilisation(tau_of(case))
            except InputError as error:
                raise InputError(f"{study.scope}.{name}.tau: {error}") from None
    return plan
