"""Run studies: through the command, or far quicker, through what its jobs call."""

import subprocess
import sys
from contextlib import chdir
from pathlib import Path

from hdg_study.command.preflight import checked_plan
from hdg_study.meshes.geo import mesh_geo
from hdg_study.solves.runs import run_batch
from hdg_study.tables.errors import read_table
from hdg_study.tables.study_files import write_study


def hdg_study(folder, *arguments, status=0):
    command = [sys.executable, "-m", "hdg_study", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stderr[-3000:]
    assert "Traceback" not in done.stderr
    return done


def planned(folder, text):
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    with chdir(folder):
        return checked_plan({"study_file": "study.yaml"}, [])


def tables_of(folder, text):
    """The tables of the one study in `text`, by name."""
    plan = planned(folder, text)
    ((name, study),) = plan.studies.items()
    with chdir(folder):
        for case in study.cases:
            mesh = plan.settings.get("meshes", {}).get(case.family, {})
            if "geo" in mesh and not Path(case.mesh_file).exists():
                mesh_geo(
                    Path(mesh["geo"]), Path(case.mesh_file), n=case.n, **mesh.get("numbers", {})
                )
        rows = list(run_batch(study.cases, Path("results/solves")).values())
    output = folder / "results/studies" / name
    write_study(output, name, rows, study.vary, plan.settings["postprocesses"], study.record)
    return {path.stem: read_table(path) for path in output.glob("*.csv")}
