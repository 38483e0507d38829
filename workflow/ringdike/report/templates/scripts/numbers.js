// Numbers as wording.py writes them, and curves as forecast.py reads them.

function interpolate(x, xs, ys) {
  const above = xs.findIndex((own) => own > x);
  if (above <= 0) return above ? ys.at(-1) : ys[0];
  const part = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + part * (ys[above] - ys[above - 1]);
}

// Φ(−β): a power series near the middle, and Laplace's continued fraction in the tail.
function tail(beta) {
  if (beta < 0) return 1 - tail(-beta);
  const density = Math.exp((-beta * beta) / 2) / Math.sqrt(2 * Math.PI);
  let value = 0;
  for (let n = 80; n > 0; n--) {
    value = beta < 3 ? ((1 + value) * beta * beta) / (2 * n + 1) : n / (beta + value);
  }
  return beta < 3 ? 0.5 - density * beta * (1 + value) : density / (beta + value);
}

function betaOf(probability) {
  let [low, high] = [-5, 10];
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    [low, high] = tail(middle) > probability ? [middle, high] : [low, middle];
  }
  return low;
}

function oneIn(probability) {
  const years = 1 / probability;
  if (years >= 1e9) return "less than 1 in a billion";
  const digits = { minimumSignificantDigits: 2, maximumSignificantDigits: 2 };
  return `1 in ${years.toLocaleString("en", digits)}`;
}

function chance(probability) {
  if (probability > 0.99) return "> 99%";
  return probability < 0.001 ? oneIn(probability) : `${+(100 * probability).toPrecision(2)}%`;
}
