"""From the levels of a round to its values and error bars. Start reading at `assessment`."""
