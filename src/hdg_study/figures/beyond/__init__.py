"""The figures that go beyond the paper's."""
