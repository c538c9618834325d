"""The studies of docs/comparing.md give what it shows."""

import re

from building import ROOT
from studying import planned, tables_of

from hdg_study.tables.study_files import readable_tables


def test_its_studies_give_its_rates_and_pandas_reads_them(tmp_path, monkeypatch):
    page = (ROOT / "docs/comparing.md").read_text(encoding="utf-8")
    studies, shown, (program,) = (
        re.findall(rf"```{kind}\n(.*?)```", page, re.S) for kind in ("yaml", "text", "python")
    )
    for name, text, lines in zip(("taus", "cost"), studies, shown, strict=True):
        tables_of(tmp_path, text)
        rates = readable_tables(tmp_path / "results/studies" / name, "mesh", ["trace"])[0]
        printed = [" ".join(row).split() for row in (rates.header, *rates.rows)]
        assert printed == [line.split() for line in lines.splitlines()]
    monkeypatch.chdir(tmp_path)
    exec(program, names := {})
    assert len(names["errors"]) == 15
    assert len({case.record for case in planned(tmp_path, text).studies["cost"].cases}) == 1
