"""The page and the HTTP API of `enquire serve`. They use only the public API."""
