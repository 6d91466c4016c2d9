"""RDF as a world of frames: reading, inference, names, geometry, and finding what a description denotes."""
