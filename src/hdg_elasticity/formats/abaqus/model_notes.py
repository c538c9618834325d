"""Say where the file's model is not the one that will be solved."""

from collections import Counter

from hdg_elasticity.base.notes import note
from hdg_elasticity.formats.abaqus.nodes import numbers
from hdg_elasticity.formats.abaqus.sets import Sets
from hdg_elasticity.formats.common.notes import SHELLS_AS_PLANE, note_left_out

_AS_CELLS = {
    "axisymmetric": "they are read as plane, not axisymmetric",
    "generalised": "they are read as plane cells, with no generalised plane strain",
    "shell": SHELLS_AS_PLANE,
    "solid shell": "they are solved as solids",
    "rigid": "they are solved as elastic cells, not as rigid ones",
}
_LINKS = (
    *("tie", "equation", "mpc", "coupling", "kinematiccoupling", "distributingcoupling"),
    *("rigidbody", "embeddedelement", "contact", "contactpair", "shelltosolidcoupling"),
    *("fastener", "modelchange", "cyclicsymmetrymodel", "pre-tensionsection"),
)
_SECTIONS = ("solidsection", "membranesection")


def note_differences(sets: Sets) -> None:
    elements, cards = sets.elements, sets.assembly.cards
    with_section, thicknesses = set(), set()
    for prefix, card in cards:
        if card.keyword in _SECTIONS:
            keys = sets.keys_for(card.options.get("elset", ""), prefix)
            if known := [key for key in keys if key in sets.members["elset"]]:
                blocks = {block for block, _ in elements.parts(sets.members["elset"][known[0]])}
                with_section |= blocks
                if card.rows and any(elements.blocks[b].cell.dim == elements.dim for b in blocks):
                    thicknesses.add(_thickness(card.rows[0]))
    stiff = {elements.types[block] for block in with_section}
    for kind in dict.fromkeys(elements.types):
        if kind.cell.dim == elements.dim:
            if kind.family in _AS_CELLS:
                note(
                    "model-differs", f"the file has {kind.name} elements: {_AS_CELLS[kind.family]}"
                )
        elif kind.family in ("shell", "beam", "rigid") or kind in stiff:
            note(
                "model-differs",
                f"{kind.name} elements only mark faces: their stiffness is left out",
            )
    if elements.dim == 2 and thicknesses - {"1"}:
        note(
            "model-differs",
            f"the sections' thickness ({', '.join(sorted(thicknesses))}) is not read: all cells "
            "have unit thickness",
        )
    links = Counter(f"*{card.keyword}" for _, card in cards if card.keyword in _LINKS)
    note_left_out(links, "constraints", "only the mesh is read, and only shared nodes join cells")


def _thickness(row: list[str]) -> str:
    try:
        return f"{numbers(row, 1)[0] or 1:g}"
    except ValueError:  # a <parameter>
        return row[0]
