"""Typed commands and radio phrases."""
