"""Say what a reader leaves out."""

from collections.abc import Mapping

from hdg_elasticity.base.notes import note

SHELLS_AS_PLANE = "shell elements are solved as plane cells, of unit thickness and with no bending"


def note_left_out(counts: Mapping[str, int], what: str, reason: str) -> None:
    if counts:
        kinds = ", ".join(f"{count} {name}" for name, count in counts.items())
        note("left-out", f"{what} are left out ({kinds}): {reason}")


def common_plane(planes: set[str | None]) -> str | None:
    """Of the element types of a 2D mesh."""
    planes = planes - {None}
    if len(planes) > 1:
        note(
            "model-differs",
            "the file mixes plane stress and plane strain elements, but `plane` holds for all",
        )
    return planes.pop() if len(planes) == 1 else None
