"""Case files: YAML in, a problem with its options and probes out."""
