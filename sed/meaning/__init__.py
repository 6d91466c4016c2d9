"""The semantic objects, and the rules that build them. Every one is immutable and well formed by itself."""
