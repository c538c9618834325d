"""Fill a template, and write it with Plotly's script and ours inside."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.output.page.packing import pooled
from hdg_elasticity.runtime.atomic import atomic_path

PAGES = (".html", ".htm")


@dataclass(frozen=True)
class Table:
    """One without rows is left out, and so is an empty column."""

    title: str
    head: list[str]
    rows: list[list[str]]
    remark: str = ""

    @property
    def columns(self) -> list[int]:
        return [i for i in range(len(self.head)) if any(row[i] for row in self.rows)]


def require_page_name(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in PAGES:
        raise InputError(f"the report must end in {', '.join(PAGES)}, not '{path}'")


def write_page(path: str | os.PathLike[str], kind: str, data: dict[str, Any], **texts: Any) -> None:
    """kind: names a template and its script. data: for the script. texts: for the template."""
    import jinja2
    from plotly.offline import get_plotlyjs

    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"allow_nan": False, "separators": (",", ":")}
    page = templates.get_template(f"{kind}.html").render(
        kind=kind, plotly=get_plotlyjs(), data=pooled(data), dim=data["dim"], **texts
    )
    with atomic_path(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
