"""Loads that need more than a formula: a pin's pressure, a rotation, and factored sums."""
