"""Threads, memory, progress and safe writing."""
