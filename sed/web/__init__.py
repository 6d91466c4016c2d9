"""The page and the HTTP API, on the public API alone.

In: requests as JSON. Out: results as JSON. Start at `app.py`.
"""
