"""A running Home Assistant as a world, over its WebSocket API.

In: its address and a token. Out: the home as a scenario, and conversations whose effects become service calls.
Start at `home.py`. What each domain's states and services mean is data, in `domains.toml`.
"""
