"""The shape of single cells: the map x(ξ), its inverse, and how exact the coordinates are."""
