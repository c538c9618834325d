"""Arrays in HDF5 files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
from numpy.typing import NDArray

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.source import Source


@contextmanager
def open_hdf5(path: Path) -> Iterator[Any]:
    if not path.is_file():
        raise InputError(f"its data are in {path}, which does not exist")
    if not h5py.is_hdf5(path):
        raise InputError(f"{path.name} is not an HDF5 file, as the format requires")
    try:
        with h5py.File(path, "r", locking=False) as file:
            yield file
    except (OSError, RuntimeError) as error:
        raise InputError(f"HDF5 cannot read {path.name}: {error}") from None


def load(dataset: Any, source: Source) -> NDArray[Any]:
    if not isinstance(dataset, h5py.Dataset):
        raise InputError(f"{dataset.name} is not an array")
    source.require_room(dataset.nbytes)
    array: NDArray[Any] = dataset[()]
    return array
