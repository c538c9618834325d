"""A page-wide grid of lettered panels."""

from string import ascii_lowercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure

WIDTH = 6.7  # inches


def panels(titles: list[str], columns: int, height: float) -> tuple[Figure, list[Axes]]:
    """`height` is that of one row. With no titles, the figure says that it has no data."""
    rows = max(1, -(-len(titles) // columns))
    figure = Figure(figsize=(WIDTH, rows * height if titles else 0.6))
    if not titles:
        figure.text(0.5, 0.5, "This config has no data for this figure.", ha="center", va="center")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(len(titles))]
    for index, (ax, title) in enumerate(zip(axes, titles, strict=True)):
        ax.set_title(f"({ascii_lowercase[index % 26]}) {title}")
    return figure, axes
