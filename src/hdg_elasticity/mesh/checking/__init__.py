"""Refuse meshes that would give a wrong answer, and note those that may."""
