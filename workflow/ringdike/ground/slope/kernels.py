"""How the slope kernels are compiled.

Most allocate nothing, and so do without reference counts, which would cost more than their sums.
"""

from typing import Any

import numpy as np

from ringdike.support.compiled import compiled

kernel = compiled(_nrt=False)
inlined = compiled(_nrt=False, inline="always")
# A call copies every field of a frame and a task, which costs a fifth of a rough trial.
merged = compiled(_nrt=False, forceinline=True)
allocating_kernel = compiled(_nrt=True)
# Sums may be reordered, which lets the loops over slices use vector instructions.
summing_kernel = compiled(_nrt=False, fastmath={"reassoc", "contract"})

int64: Any = np.int64  # a literal argument would make numba compile a second copy of a kernel
index: Any = np.uintp  # spares the test for an index that counts from the end
