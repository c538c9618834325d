"""Pick the reported values from a round, each with its error bar. Start reading at `assessment`."""
