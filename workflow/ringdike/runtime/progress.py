"""How far a run has come, in the user's terms, from what Snakemake and the jobs print."""

import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ringdike.support import news

_MESSAGE = re.compile(r"Job \d+: (.*)")
_KEY = re.compile(r"[A-Za-z0-9+_]*-[0-9a-f]{8}\b")
_OF_BATCH = re.compile(r", batch-\d+$")
_OF_FLOOD = re.compile(r"(-[0-9a-f]{8})-([\d.]+)$")
STAGES = {
    "fragility": "Computing the curves",
    "past": "Going back to the floods that were held",
    "ageing": "Ageing the dike",
    "strengthened": "Trying the measures",
}
_COMPILING = "Compiling the solvers for this machine, which later runs will not need to do"


@dataclass
class Tally:
    """The sections of one stage that this run has to compute."""

    total: int
    began: float
    done: int = 0
    untimed: int = 0
    """Those that were done when compiling last held the others up."""

    def words(self, now: float) -> str:
        total, timed = max(self.total, self.done), self.done - self.untimed
        words = f"{self.done:,} of {total:,} section{'s' * (total != 1)}"
        if timed < 2 or self.done == total:
            return words
        return f"{words}, about {duration((total - self.done) * (now - self.began) / timed)} left"


def duration(seconds: float) -> str:
    if seconds < 57.5:
        return f"{max(5 * round(seconds / 5), 5)} s"
    minutes = round(seconds / 60)
    return f"{minutes} min" if minutes < 100 else f"{minutes / 60:.1f} h"


@dataclass
class Progress:
    """`names` gives the ring, gauge or section for a file key. `outdated` counts the sections of a
    stage that were not computed with the settings of this digest."""

    names: Mapping[str, str]
    outdated: Callable[[str, str], int]
    clock: Callable[[], float] = time.monotonic
    tallies: dict[str, Tally] = field(default_factory=dict)
    current: Tally | None = None
    """Of the last message, if that was about sections."""
    has_compiled: bool = False

    def hear(self, line: str) -> str | None:
        """What there is to say after this line, if anything."""
        if (message := _MESSAGE.match(line)) and not _OF_BATCH.search(message[1]):
            self.current = None
            words = _OF_FLOOD.sub(r"\1, with the river at \2 of the dike's height", message[1])
            return _KEY.sub(lambda key: self.names.get(key[0], key[0]), words)
        match news.heard(line):
            case [news.BEGUN, stage, settings] if stage not in self.tallies:
                self.tallies[stage] = Tally(self.outdated(stage, settings), self.clock())
                return self._of_stage(stage) if self.tallies[stage].total else None
            case [news.DONE, stage] if stage in self.tallies:
                self.tallies[stage].done += 1
                return self._of_stage(stage)
            case [news.COMPILING] if not self.has_compiled:
                self.current, self.has_compiled = None, True
                return _COMPILING
            case [news.COMPILED]:
                for tally in self.tallies.values():
                    tally.began, tally.untimed = self.clock(), tally.done
        return None

    def _of_stage(self, stage: str) -> str:
        self.current = self.tallies[stage]
        return f"{STAGES[stage]}: {self.current.words(self.clock())}"
