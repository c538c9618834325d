"""The working folder: where the workflow is, who may write, and whether a file is current."""
