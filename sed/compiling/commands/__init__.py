"""From a command to the changes that it asks for.

In: a settled frame. Out: an act, and its effects. Start at `compiling.py`: it reads the request, finds its targets,
and works out each one's settings.
"""
