"""The appendix: its content as data, typeset by Typst, with the tables also for LaTeX."""
