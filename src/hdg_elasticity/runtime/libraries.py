"""Tell a library that fails to import from a fault of the input."""

from traceback import walk_tb


def failed_library(error: BaseException) -> str | None:
    """The library whose import raised the error, if that is where it came from.

    One that was built for another NumPy raises a ValueError, just as a damaged file would.
    """
    for frame, _ in walk_tb(error.__traceback__):
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if frame.f_code.co_name == "<module>" and not package.startswith(("hdg_", "__main__")):
            return str(package)
    return (error.name or "a library").partition(".")[0] if isinstance(error, ImportError) else None


def import_advice(library: str, error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name == library:
        return f"{library}, which is not installed: pip install {library}"
    return (
        f"{library}, which fails to import ({type(error).__name__}: {str(error)[:200]}). The "
        f"installation is at fault: try pip install --upgrade {library}"
    )
