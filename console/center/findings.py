"""Quoting a user's text in a message. It is defined in `console.sheets.findings`."""

from console.sheets.findings import quoted

__all__ = ["quoted"]
