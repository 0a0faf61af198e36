"""Prints any page as a PDF, through fpdf2. Import it only when one is asked for."""
