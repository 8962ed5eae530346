"""The words of the notices, a module for each subject. Each has `MESSAGES` by code, and may have `TERMS`."""
