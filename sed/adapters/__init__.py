"""The desk inside other libraries. These use only the public API."""
