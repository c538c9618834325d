"""From the two levels of a round to the errors in every cell. Start reading at `bars`."""
