"""Notes that one solve can give of itself (docs/trust.md). They are rare, so that they are read."""
