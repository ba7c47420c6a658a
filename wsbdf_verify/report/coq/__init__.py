"""The Coq library, and the exporters that instantiate it."""
