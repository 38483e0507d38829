import numpy as np
import pytest
from scipy.stats import norm, qmc

from ringdike.reliability import sobol


@pytest.mark.parametrize("dimension", [1, 7, 64, 70])
def test_kept_points_are_scipys_also_after_their_file_is_damaged(tmp_path, monkeypatch, dimension):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    expected = norm.ppf(qmc.Sobol(dimension, scramble=False).random_base2(6) + 0.5 / 64)
    for damage in (False, True, False):
        sobol._cells.cache_clear()
        assert np.array_equal(sobol.normal_points(6, dimension), expected)
        (file,) = tmp_path.rglob("*.npz")
        content = bytearray(file.read_bytes())
        content[300] ^= 255 * damage
        file.write_bytes(content)
