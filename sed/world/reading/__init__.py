"""Triples from the files and objects that people have. docs/worlds.md lists the formats."""

from sed.world.reading.graphs import read_object, to_graph
from sed.world.reading.rdf import Progress, read_text
from sed.world.reading.sources import read_file

__all__ = ["Progress", "read_file", "read_object", "read_text", "to_graph"]
