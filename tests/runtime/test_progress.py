import pytest

from ringdike.runtime.progress import Progress, duration
from ringdike.support.files import file_key


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def test_it_counts_sections_and_leaves_compiling_out_of_the_time_left():
    clock = Clock()
    progress = Progress({}, lambda stage, settings: 100, clock)

    def hear(words, seconds=0):
        clock.now += seconds
        return progress.hear(f"[ringdike] {words}\n")

    assert hear("begun fragility abc") == "Computing the curves: 0 of 100 sections"
    assert hear("begun fragility abc") is None
    assert "Compiling" in hear("compiling") and hear("compiling") is None
    hear("compiled", 90)
    assert hear("done fragility", 3) == "Computing the curves: 1 of 100 sections"
    assert hear("done fragility", 3) == "Computing the curves: 2 of 100 sections, about 5 min left"


def test_it_names_rings_as_they_were_typed_and_keeps_quiet_about_batches():
    name = "Dijkring 14 [Zuid] 堤"
    progress = Progress({file_key(name): name}, lambda *_: 0)
    said = progress.hear(f"Job 7: Combining the sections of {file_key(name)}\n")
    assert said == f"Combining the sections of {name}"
    said = progress.hear(f"Job 9: Flooding through a breach at {file_key(name)}-0.7\n")
    assert said.endswith(f"at {name}, with the river at 0.7 of the dike's height")
    assert progress.hear(f"Job 8: Computing the curves of {file_key(name)}, batch-2\n") is None
    assert progress.hear("[ringdike] begun fragility abc\n") is None


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(0.4, "5 s"), (42, "40 s"), (59, "1 min"), (3000, "50 min"), (9000, "2.5 h")],
)
def test_durations(seconds, words):
    assert duration(seconds) == words
