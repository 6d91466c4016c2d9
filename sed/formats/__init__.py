"""Results and worlds in other shapes: CoNLL-U, arcs in SVG, views to draw, and a world's vocabulary.

In: an analysis, a world, or another parser's tree. Out: text or public values. Each module stands by itself.
"""
