"""Ordinary continuous finite elements, to compare HDG with."""
