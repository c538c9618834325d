"""Arrays as a browser reads them quickly. `unpack` in assets/scene.js undoes this."""

from base64 import b64encode
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.arrays import Floats


@dataclass(frozen=True)
class Frame:
    """The scene's coordinates: always three, in which the part is centred and one unit across."""

    centre: Floats
    size: float

    @classmethod
    def about(cls, x: Floats) -> "Frame":
        low, high = x.min(axis=0), x.max(axis=0)
        return cls((low + high) / 2, float(np.linalg.norm(high - low)))

    def of(self, x: Floats) -> Floats:
        return in_3d((x - self.centre) / self.size)

    def as_data(self) -> dict[str, Any]:
        return {"centre": in_3d(self.centre).tolist(), "size": self.size}


def in_3d(x: Floats) -> Floats:
    return np.concatenate([x, np.zeros((*x.shape[:-1], 3 - x.shape[-1]))], axis=-1)


@dataclass(frozen=True)
class Packed:
    type: str  # the name of JavaScript's typed array
    text: str
    step: float = 1.0  # by which the stored numbers are multiplied


def exactly(values: NDArray[Any]) -> Packed:
    """Indices, or coordinates in single precision."""
    if values.dtype.kind == "f":
        return Packed("Float32Array", _text(values, "<f4"))
    if values.max(initial=0) < 2**16:
        return Packed("Uint16Array", _text(values, "<u2"))
    return Packed("Uint32Array", _text(values, "<u4"))


def roughly(values: Floats) -> Packed:
    """To 1/65,000 of the largest, in half the room."""
    step = float(np.abs(values).max(initial=0)) / 32767 or 1.0
    return Packed("Int16Array", _text(np.rint(values / step), "<i2"), step)


def _text(values: NDArray[Any], dtype: str) -> str:
    return b64encode(values.astype(dtype).tobytes()).decode()


def pooled(data: dict[str, Any]) -> dict[str, Any]:
    """Each array is stored once, however many load cases have it."""
    pool: dict[Packed, int] = {}

    def plain(own: Any) -> Any:
        if isinstance(own, Packed):
            return {"array": pool.setdefault(own, len(pool))}
        if isinstance(own, dict):
            return {key: plain(value) for key, value in own.items()}
        return list(map(plain, own)) if isinstance(own, list) else own

    return {"tree": plain(data), "arrays": list(map(vars, pool))}
