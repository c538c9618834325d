"""Medit files."""
