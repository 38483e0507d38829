// Sorting and filtering. A cell sorts by its value, and not by the rounded text that it shows.

const FIRST_ROWS = 200;
const byName = new Intl.Collator("en", { numeric: true }).compare;

function sorted(rows, heading, sign) {
  const cell = (row) => row.cells[heading.cellIndex];
  if (!heading.matches(".n")) {
    return rows.toSorted((a, b) => sign * byName(cell(a).textContent, cell(b).textContent));
  }
  const value = (row) => +(cell(row).dataset.value ?? NaN);
  return rows.toSorted((a, b) => isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b)) || 0);
}

function fits(row, { find, dike, grade, cause }) {
  const has = (value, key) => !value || row.dataset[key] === value;
  const words = find.toLowerCase().split(/\s+/);
  const text = `${row.querySelector("th").textContent} ${row.dataset.dike ?? ""} ${row.dataset.cause ?? ""}`;
  return words.every((own) => text.toLowerCase().includes(own)) && has(dike, "dike") && has(grade, "grade") && has(cause, "cause");
}

all("table.sortable").forEach((table, number) => {
  const [key, body] = [`sort${number || ""}`, table.tBodies[0]];
  const [rows, headings] = [[...body.rows], [...table.tHead.lastElementChild.cells]];
  const isFiltered = table.matches(".filtered");
  const count = isFiltered ? add(table.parentElement.parentElement, "p", { class: "small count", role: "status" }) : null;
  if (count) table.parentElement.after(count);
  if (count) body.replaceChildren(); // or the browser lays out all rows before the first are chosen
  for (const heading of headings) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    const place = heading.cellIndex + 1;
    button.addEventListener("click", () => choose({ [key]: String(+chosen(key) === place ? -place : place) }));
  }
  const redraw = whenChanged((order, filter, whole) => {
    const heading = headings[Math.abs(order) - 1];
    for (const own of headings) own.ariaSort = own !== heading ? null : order > 0 ? "ascending" : "descending";
    const found = filter ? rows.filter((row) => fits(row, filter)) : rows;
    const ordered = heading ? sorted(found, heading, Math.sign(order)) : found;
    const shown = whole || !count ? ordered : ordered.slice(0, FIRST_ROWS);
    body.replaceChildren(...shown);
    if (!count) return;
    count.textContent = `${found.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} rows fit. `;
    if (shown.length < found.length) {
      const more = add(count, "button", { class: "action" }, `These are the first ${FIRST_ROWS}: show all`);
      more.addEventListener("click", () => choose({ rows: "all" }));
    }
  });
  painters.push(() => {
    const filter = Object.fromEntries(["find", "dike", "grade", "cause"].map((name) => [name, chosen(name)]));
    if (inSight(table)) redraw(+chosen(key), isFiltered && filter, chosen("rows") === "all");
  });
});
