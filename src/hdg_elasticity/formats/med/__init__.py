"""Salome's MED files."""
