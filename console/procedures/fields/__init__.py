"""The function that fills in each field of a template, in one module for each subject."""
