"""Readers of users' files: bytes to text, text to tables, and tables to logs and lists of ships."""
