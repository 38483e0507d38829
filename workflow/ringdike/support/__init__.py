"""Files, locks, digests and the cache of compiled kernels. Knows nothing of dikes."""
