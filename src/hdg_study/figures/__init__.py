"""The figures. Error plots read only the tables."""
