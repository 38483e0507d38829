// A ring and its sections at the level that the reader has typed, as forecast.py computes them.

const { unit: UNIT, metres: METRES } = document.documentElement.dataset;
const ringData = new Map();

function dataOf(ring) {
  if (!ringData.has(ring)) {
    ringData.set(ring, JSON.parse(document.querySelector(`.explorer[data-ring="${ring}"] script`).textContent));
  }
  return ringData.get(ring);
}

// In metres; not a number while the field is empty.
const levelOf = (ring) => Number(chosen(`level${ring}`).trim() || NaN) * METRES;

function stateOf(data, section, level, only) {
  const carried = data.gauges[section.gauge];
  const atGauge = carried ? extended(level, data.levels, carried) : level;
  const water = section.relation ? interpolate(atGauge, ...section.relation) : atGauge + section.offset;
  const isExtended = atGauge < section.modelled?.[0] || atGauge > section.modelled?.[1];
  const each = Object.entries(section.curves)
    .filter(([name]) => Number.isFinite(level) && (!only || name === only))
    .map(([name, curve]) => [name, tail(interpolate(water, ...curve))])
    .sort((a, b) => b[1] - a[1]);
  if (!each.length) return { section, water, isExtended, probability: null, kind: data.classes.length };
  const probability = -Math.expm1(each.reduce((sum, [, own]) => sum + Math.log1p(-own), 0));
  const kind = data.classes.findIndex(([limit]) => probability < limit);
  return { section, water, isExtended, probability, kind, mechanism: each[0][0] };
}

// Beyond the table, the difference between two gauges stays what it is at its end.
function extended(level, levels, carried) {
  const within = Math.min(Math.max(level, levels[0]), levels.at(-1));
  return interpolate(within, levels, carried) + level - within;
}

function statesOf(ring, only = "") {
  const [data, level] = [dataOf(ring), levelOf(ring)];
  return data.sections.map((section) => stateOf(data, section, level, only));
}
