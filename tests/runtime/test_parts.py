import random
from dataclasses import replace

from ringdike.inputs.assessment import load
from ringdike.inputs.synthetic import synthetic_region
from ringdike.runtime.parts import batches


def test_batches_hold_every_section_once_in_nearly_equal_numbers():
    rng = random.Random(1)
    for _ in range(200):
        names, size = list(range(rng.randint(1, 300))), rng.randint(1, 40)
        divided = batches(names, size)
        sizes = list(map(len, divided))
        assert [name for batch in divided for name in batch] == names
        assert max(sizes) <= min(size, min(sizes) + 1) and (len(sizes) - 1) * size < len(names)


def test_a_synthetic_region_follows_its_seed_and_no_two_sections_are_alike(tmp_path):
    files = synthetic_region(61, 4, 3)
    assert files == synthetic_region(61, 4, 3) != synthetic_region(61, 4, 4)
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    read = load(tmp_path / "config.yaml")
    assert len({repr(replace(section, name="")) for section in read.sections}) == 61
    assert (read.layout.ring.nunique(), read.layout.gauge.nunique()) == (4, 5)
