"""The version of portcall. The package's metadata is built from this, and goes stale in an editable install."""

VERSION = "0.3.0"
