"""One grammar and its LR table, with two drivers: the deterministic parser and the packed forest."""
