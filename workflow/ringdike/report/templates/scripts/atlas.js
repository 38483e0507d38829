// The maps: moving, zooming, colouring, and opening what is clicked.

const REACH = 14; // how near a click must come, in pixels

function roundStep(most) {
  const decade = 10 ** Math.floor(Math.log10(most));
  return decade * [5, 2, 1].find((step) => step * decade <= most * 1.000001);
}

function scaleBar(metres) {
  const units = UNIT === "m" ? [["km", 1000], ["m", 1]] : [["mi", 1609.344], ["ft", 0.3048]];
  const [name, size] = units[metres >= units[0][1] ? 0 : 1];
  const count = roundStep(metres / size);
  return [count * size, `${count.toLocaleString("en")} ${name}`];
}

class Atlas {
  constructor(root) {
    const first = document.querySelector(`.atlas[data-ring="${root.dataset.ring}"]`);
    this.root = root;
    this.sheet = root.querySelector(".sheet");
    if (first !== root) this.sheet.append(first.querySelector("svg").cloneNode(true));
    this.svg = this.sheet.querySelector("svg");
    this.items = all(".items > path", this.svg);
    this.looks = JSON.parse(first.dataset.looks);
    this.size = root.dataset.size.split(" ").map(Number);
    this.middle = this.size.map((own) => own / 2);
    this.zoom = 1;
    this.recolour = whenChanged((...state) => this.colour(...state));
    this.listen();
    new ResizeObserver(() => this.place()).observe(this.sheet);
  }

  // The map's units in one pixel.
  get step() {
    const { clientWidth, clientHeight } = this.sheet;
    return Math.max(this.size[0] / Math.max(clientWidth - 70, 1), this.size[1] / Math.max(clientHeight - 110, 1)) / this.zoom;
  }

  place() {
    const [step, { clientWidth, clientHeight }] = [this.step, this.sheet];
    if (!clientWidth) return;
    this.middle = this.middle.map((own, i) => Math.min(Math.max(own, -3000), this.size[i] + 3000));
    const [width, height] = [clientWidth * step, clientHeight * step];
    this.svg.setAttribute("viewBox", [this.middle[0] - width / 2, this.middle[1] - height / 2, width, height].join(" "));
    this.svg.querySelector(".labels").style.setProperty("--step", step);
    const metres = step * this.root.dataset.metres;
    const [length, words] = scaleBar(130 * metres);
    Object.assign(this.root.querySelector(".scale span"), { textContent: words }).style.width = `${length / metres}px`;
  }

  // In pixels from the middle of the window.
  offset({ clientX, clientY }) {
    const box = this.sheet.getBoundingClientRect();
    return [clientX - box.left - box.width / 2, clientY - box.top - box.height / 2];
  }

  move(pixels) {
    this.middle = this.middle.map((own, i) => own + pixels[i] * this.step);
    this.place();
  }

  // The place under `around` stays there. A factor of 0 shows the whole.
  scale(factor, around = [0, 0]) {
    const before = this.step;
    this.zoom = factor ? Math.min(Math.max(this.zoom * factor, 0.5), 500) : 1;
    this.middle = this.middle.map((own, i) => (factor ? own + around[i] * (before - this.step) : this.size[i] / 2));
    this.place();
  }

  nearest(pixels, reach) {
    const [x, y] = this.middle.map((own, i) => own + pixels[i] * this.step);
    let [best, least] = [null, reach * this.step];
    for (const item of this.items) {
      for (const line of item.getAttribute("d").split("M").slice(1)) {
        const points = line.split("L").map((own) => own.split(" ").map(Number));
        points.slice(1).forEach(([bx, by], i) => {
          const [ax, ay] = points[i];
          const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
          const part = Math.min(Math.max(along, 0), 1);
          const distance = Math.hypot(ax + part * (bx - ax) - x, ay + part * (by - ay) - y);
          if (distance <= least) [best, least] = [item, distance];
        });
      }
    }
    return best;
  }

  open(item) {
    if (item?.dataset.link) location.href = item.dataset.link;
    else if (item) openSection(item.dataset.name);
  }

  named(name) {
    return this.items.find((own) => own.dataset.name === name);
  }

  listen() {
    const [sheet, fingers] = [this.sheet, new Map()];
    let travelled = 0;
    const spread = () => Math.hypot(...[0, 1].map((i) => [...fingers.values()].reduce((a, b) => b[i] - a, 0)));
    sheet.addEventListener("pointerdown", (event) => {
      if (!fingers.size) travelled = 0;
      fingers.set(event.pointerId, this.offset(event));
    });
    addEventListener("pointermove", (event) => {
      if (!fingers.has(event.pointerId)) return;
      const [from, to, apart] = [fingers.get(event.pointerId), this.offset(event), spread()];
      fingers.set(event.pointerId, to);
      travelled += Math.hypot(to[0] - from[0], to[1] - from[1]);
      this.move(from.map((own, i) => (own - to[i]) / fingers.size));
      if (fingers.size === 2 && apart) this.scale(spread() / apart, to);
    });
    for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, (own) => fingers.delete(own.pointerId));
    sheet.addEventListener("click", (event) => {
      if (travelled > 5) return;
      const name = event.target.closest("[data-name]")?.dataset.name;
      this.open(name === undefined ? this.nearest(this.offset(event), REACH) : this.named(name));
    });
    sheet.addEventListener("wheel", (event) => {
      if (event.deltaY > 0 && this.zoom <= 1) return; // so that the page can still be scrolled
      event.preventDefault();
      this.scale(Math.max(event.deltaY < 0 ? 1.3 : 1 / 1.3, 1 / this.zoom), this.offset(event));
    });
    const keys = {
      ArrowLeft: () => this.move([-40, 0]), ArrowRight: () => this.move([40, 0]),
      ArrowUp: () => this.move([0, -40]), ArrowDown: () => this.move([0, 40]),
      "+": () => this.scale(2), "=": () => this.scale(2), "-": () => this.scale(0.5), 0: () => this.scale(0),
      Enter: () => this.open(this.nearest([0, 0], Infinity)),
    };
    sheet.addEventListener("keydown", (event) => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    });
    for (const button of all("[data-zoom]", this.root)) button.addEventListener("click", () => this.scale(+button.dataset.zoom));
  }

  colour(name, _level, only) {
    const { looks, classes } = this.looks[name];
    const kinds = name === "forecast" && new Map(statesOf(this.root.dataset.ring, only).map((own) => [own.section.name, own.kind]));
    const casings = looks.map(() => "");
    const thinner = this.items.length > 9 && this.items[0].dataset.link ? 0.5 : 1; // many rings
    this.items.forEach((item, i) => {
      const kind = kinds ? kinds.get(item.dataset.name) : classes[i];
      item.setAttribute("stroke", looks[kind][0]);
      item.setAttribute("stroke-width", thinner * looks[kind][1]);
      casings[kind] += item.getAttribute("d");
    });
    const under = this.svg.querySelector(".casings");
    under.replaceChildren();
    casings.forEach((d, kind) => add(under, "path", { d, "stroke-width": thinner * looks[kind][1] + 1.4 }));
    for (const part of all("[data-for]", this.root)) part.toggleAttribute("hidden", part.dataset.for !== name);
  }

  paint() {
    const { ring, colour } = this.root.dataset;
    const name = colour || chosen(`colour${ring}`) || Object.keys(this.looks)[0];
    this.recolour(name, name === "forecast" && levelOf(ring), colour ? chosen(`by${ring}`) : "");
    for (const layer of all("[data-layer]", this.svg)) layer.toggleAttribute("hidden", chosen(`layer${layer.dataset.layer}`) === "off");
    this.svg.querySelector(".chosen").setAttribute("d", this.named(chosen("at"))?.getAttribute("d") ?? "");
    this.place();
  }
}

for (const root of all(".atlas")) {
  let atlas;
  painters.push(() => inSight(root) && (atlas ??= new Atlas(root)).paint());
}
