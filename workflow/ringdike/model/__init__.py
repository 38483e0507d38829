"""The nouns that all parts share, frozen and typed."""
