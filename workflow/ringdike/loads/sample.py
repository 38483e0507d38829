"""What is known of the floods: values, and years for which there is only a bound."""

from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.loads.families import Family

Censored = tuple[float, float, int]
"""A lower bound, an upper bound, and the number of years whose flood lay between them."""


@dataclass(frozen=True)
class Sample:
    exact: Array
    censored: tuple[Censored, ...] = ()

    def standardised(self, centre: float, spread: float) -> "Sample":
        bounds = [((a - centre) / spread, (b - centre) / spread, n) for a, b, n in self.censored]
        return Sample((self.exact - centre) / spread, tuple(bounds))

    def censored_below(self, threshold: float) -> "Sample":
        """Of a smaller flood it is then known only that it was smaller."""
        bounds = [
            (-np.inf, max(b, threshold), n) if a < threshold and b < np.inf else (a, b, n)
            for a, b, n in self.censored
        ]
        low = [(-np.inf, threshold, n)] if (n := int((self.exact < threshold).sum())) else []
        return Sample(self.exact[self.exact >= threshold], (*bounds, *low))

    @property
    def years_below_all(self) -> int:
        """Those that are known to rank below every exact value."""
        lowest = self.exact.min()
        return sum(n for a, b, n in self.censored if a == -np.inf and b <= lowest)

    def for_family(self, family: Family) -> "Sample":
        """In logarithms if the family is. A dry year then counts as below the lowest flood."""
        if not family.logarithmic:
            return self
        exact = np.log10(self.exact[self.exact > 0])

        def log(bound: float, otherwise: float) -> float:
            return float(np.log10(bound)) if bound > 0 else otherwise

        dry = [(0.0, 0.0, n)] if (n := len(self.exact) - len(exact)) else []
        bounds = [(log(a, -np.inf), log(b, exact.min()), n) for a, b, n in (*self.censored, *dry)]
        return Sample(exact, tuple(bounds))

    def log_likelihood(
        self, family: Family, location: Number, scale: Number, shape: Number
    ) -> Array:
        """Of one set of parameters or of many (Stedinger and Cohn 1986)."""

        def above(bound: float) -> Number:
            if np.isinf(bound):
                return float(bound < 0)
            return family.exceedance((bound - location) / scale, shape)

        total = -len(self.exact) * np.log(scale)
        if np.ndim(scale):
            for value in self.exact:
                total = total + family.log_density((value - location) / scale, shape)
        else:
            total += family.log_density((self.exact - location) / scale, shape).sum()
        with np.errstate(divide="ignore"):
            for low, high, count in self.censored:
                total = total + count * np.log(np.maximum(above(low) - above(high), 0))
        return np.asarray(total)
