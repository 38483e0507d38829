// The view for the duty officer: a strip and a patrol list for the level that is typed.

const extent = (values) => [Math.min(...values), Math.max(...values)];
const inUnits = (metres) => (metres / METRES).toFixed(2).replace("-", "−");

function sectionGroup(svg, section) {
  const group = add(svg, "g", { "data-opens": section.name });
  add(group, "title", {}, section.name);
  return group;
}

function panel(svg, title, top, height, [low, high], size = 1) {
  const y = (value) => top + (height * (high - value)) / (high - low);
  const step = roundStep(Math.abs(high - low) / size / (height / 40)) * size;
  const [least, most] = extent([low, high]);
  for (let n = Math.ceil(least / step); n * step <= most; n++) {
    add(svg, "path", { d: `M46 ${y(n * step)}H746`, stroke: "#e6eaee" });
    add(svg, "text", { x: 42, y: y(n * step) + 3, "text-anchor": "end" }, +((n * step) / size).toFixed(2));
  }
  add(svg, "text", { x: -top - height / 2, y: 12, transform: "rotate(-90)", "text-anchor": "middle" }, title);
  return y;
}

// Returns the function that paints it for the sections' states.
function drawStrip(svg, { sections, classes }) {
  const total = sections.reduce((sum, section) => sum + section.length, 0);
  const sizes = sections.map((section) => Math.max(section.length, Math.min(total / 150, total / sections.length)));
  const scale = 700 / sizes.reduce((sum, size) => sum + size);
  const [low, high] = extent(sections.flatMap((section) => [section.land - 0.5, section.crest + 1.5]));
  const deepest = Math.max(1, ...sections.map((section) => section.soils.at(-1)?.[2] ?? 0));
  const level = panel(svg, `Level (${UNIT})`, 8, 90, [low, high], METRES);
  const depth = panel(svg, `Depth (${UNIT})`, 110, 50, [deepest, 0], METRES);
  const beta = panel(svg, "β", 174, 80, [-2, 8]);
  let left = 46;
  let named = -Infinity;
  const parts = sections.map((section, i) => {
    const [x, width, group] = [left, sizes[i] * scale, sectionGroup(svg, section)];
    const box = (top, bottom, fill) => add(group, "rect", { x, width, y: top, height: bottom - top, fill });
    left += width;
    box(8, 254, "transparent");
    box(level(section.crest), level(section.land), "#dedbd5");
    add(group, "path", { d: `M${x} ${level(section.crest)}h${width}`, stroke: "#17232e" });
    for (const [colour, top, base] of section.soils) box(depth(top), depth(base), colour);
    if (section.dike !== sections[i - 1]?.dike) {
      add(svg, "path", { d: `M${x} 8V260`, stroke: "#566370", "stroke-width": 0.5 });
      if (x > named && x + 6 * section.dike.length < 750) {
        add(svg, "text", { x: x + 2, y: 268 }, section.dike);
        named = x + 6 * section.dike.length + 4;
      }
    }
    const water = add(group, "line", { x1: x, x2: x + width, stroke: "#1f6fb2", "stroke-width": 2 });
    const bar = add(group, "rect", { x, width, stroke: "#17232e", "stroke-width": Math.min(0.3, width / 10) });
    return [water, bar];
  });
  return (states) =>
    sections.forEach((section, i) => {
      const { water, probability, kind } = states[i];
      const top = beta(probability === null ? -2 : Math.min(Math.max(betaOf(probability), -1.5), 8));
      for (const end of ["y1", "y2"]) parts[i][0].setAttribute(end, level(Math.min(Math.max(water, low), high)));
      parts[i][1].setAttribute("y", top);
      parts[i][1].setAttribute("height", beta(-2) - top);
      parts[i][1].setAttribute("fill", classes[kind]?.[1] ?? "white");
    });
}

function listPatrol(body, data, states, level, most = Infinity) {
  body.replaceChildren();
  const ranked = states.toSorted((a, b) => (b.probability ?? -1) - (a.probability ?? -1));
  ranked.slice(0, most).forEach(({ section, probability, mechanism, water }, place) => {
    const isPassed = section.danger !== null && level > section.danger;
    const row = add(body, "tr");
    const figure = (text) => add(row, "td", { class: "n" }, text);
    const none = section.incomplete ? "not assessed" : "not applicable";
    figure(place + 1);
    add(add(row, "th"), "a", { href: `#section/${encodeURIComponent(section.name)}` }, section.name);
    figure(probability === null ? none : (section.incomplete ? "at least " : "") + chance(probability));
    add(row, "td", { class: "tight" }, data.labels[mechanism] ?? "–");
    for (const zero of data.datum ? [0, data.datum] : [0]) figure(section.danger === null ? "–" : inUnits(section.danger - zero));
    add(row, "td", { class: "missing used" }, isPassed ? "passed" : "");
    figure(inUnits(section.crest - water));
    add(row, "td", { class: "tight" }, `${section.dike}, ${section.reach}`);
  });
}

for (const root of all(".explorer")) {
  const [ring, part] = [root.dataset.ring, (selector) => root.querySelector(selector)];
  let paintStrip;
  const redraw = whenChanged((level, only, whole) => {
    part(".unread").hidden = Number.isFinite(level);
    part(".answered").hidden = !Number.isFinite(level);
    if (!Number.isFinite(level)) return;
    const [data, states] = [dataOf(ring), statesOf(ring, only)];
    const probability = tail(interpolate(level, data.levels, data.ring[only]));
    (paintStrip ??= drawStrip(part(".strip"), data))(states);
    part("output").textContent = chance(probability);
    part("output").dataset.probability = probability;
    part(".level").textContent = inUnits(level);
    part(".by").textContent = only && ` by ${data.labels[only]}`;
    part(".rarity").textContent = chance(tail(interpolate(level, ...data.floods)));
    part(".beyond").hidden = data.levels[0] <= level && level <= data.levels.at(-1);
    part(".extended").hidden = !states.some((own) => own.isExtended);
    listPatrol(part("tbody"), data, states, level, whole ? Infinity : FIRST_ROWS);
    part(".more").hidden = whole || states.length <= FIRST_ROWS;
    part(".more").textContent = `These are the first ${FIRST_ROWS}: show all. The print has all.`;
  });
  const show = (whole) => inSight(root) && redraw(levelOf(ring), chosen(`by${ring}`), whole);
  part(".more").addEventListener("click", () => choose({ rows: "all" }));
  addEventListener("beforeprint", () => part(".more").hidden || show(true));
  painters.unshift(() => show(chosen("rows") === "all"));
}
