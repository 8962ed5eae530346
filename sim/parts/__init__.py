"""The optional parts of a port as a run goes. A scenario without any of them runs none of this."""
