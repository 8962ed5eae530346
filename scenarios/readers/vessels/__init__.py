"""Vessel files, load lists and BAPLIE bay plans."""
