"""The figures, one module per topic. They only read results."""
