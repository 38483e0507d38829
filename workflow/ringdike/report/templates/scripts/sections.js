// A section's view. All but the weakest are packed, as packing.py describes.

const sectionView = document.getElementById("section");
const sectionOrder = JSON.parse(sectionView?.dataset.order ?? "[]");
const packOf = new Map();
const unpacked = new Map();

for (const pack of all("template[data-pack]")) {
  JSON.parse(pack.dataset.names).forEach((name, place) => packOf.set(name, [pack, place]));
}

async function unpack(pack) {
  const bytes = Uint8Array.from(atob(pack.dataset.pack), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

async function articleOf(name) {
  const [pack, place] = packOf.get(name);
  if (!unpacked.has(pack)) unpacked.set(pack, unpack(pack));
  const { lines, views } = await unpacked.get(pack);
  const holder = document.createElement("template");
  holder.innerHTML = views[place].map((line) => lines[line]).join("\n");
  return holder.content.firstElementChild;
}

if (sectionView) {
  const shown = sectionView.querySelector(".shown");
  const weakest = new Map(all("article", shown).map((own) => [own.dataset.about, own]));
  const wanted = () => address().place.slice(8);
  shown.replaceChildren();

  painters.push(async (arrived) => {
    const name = wanted();
    if (!inSight(sectionView) || shown.firstElementChild?.dataset.about === name) return;
    const place = sectionOrder.indexOf(name);
    for (const [turn, step, words] of [["previous", -1, "Previous: "], ["next", 1, "Next: "]]) {
      const link = sectionView.querySelector(`[data-turn=${turn}]`);
      const other = sectionOrder.at((place + step) % sectionOrder.length);
      link.hidden = place < 0 || other === name;
      link.setAttribute("href", `#section/${encodeURIComponent(other)}`);
      link.ariaLabel = words + other;
      link.textContent = step < 0 ? "← " : "";
      add(link, "span", {}, words);
      link.append(other, step > 0 ? " →" : "");
    }
    shown.replaceChildren();
    if (place < 0) return add(shown, "p", { class: "alert" }, `This report has no section ${name}.`);
    const article = weakest.get(name) ?? (await articleOf(name));
    if (name !== wanted()) return;
    shown.replaceChildren(article);
    markScrolling();
    const isTurning = document.activeElement.matches("[rel=prev], [rel=next]");
    if (arrived && !isTurning) article.querySelector("h3").focus({ preventScroll: true });
  });
}
