"""Where worlds come from: files, tables, live graphs and endpoints. docs/worlds.md lists the formats.

In: paths, objects and addresses. Out: a `World`, with notices of what was left out. Start at `loading.py`.
"""
