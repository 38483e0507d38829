// One view at a time, under a bar that stays in sight.

const views = all(".view");
const bar = document.querySelector(".bar-top");
const pageTitle = document.title;

function showView(arrived) {
  const { place } = address();
  const target = document.getElementById(place.startsWith("section/") ? "section" : place);
  const view = target?.closest(".view") ?? views[0];
  for (const own of views) own.hidden = own !== view;
  const marked = view.id === "section" ? document.getElementById("sections")?.closest(".view") : view;
  for (const link of all("nav a", bar)) {
    const holds = marked?.contains(document.getElementById(link.hash.slice(1)));
    link.ariaCurrent = holds ? "page" : null;
    if (holds) link.parentElement.scrollLeft = link.offsetLeft - link.parentElement.clientWidth / 3;
  }
  document.title = view.id === "section" ? `${place.slice(8)} · ${pageTitle}` : pageTitle;
  if (!arrived) return;
  const isFirst = !target || target === view || target === view.querySelector("section");
  isFirst ? scrollTo(0, 0) : target.scrollIntoView();
  (target ?? view).querySelector("h2[tabindex]")?.focus({ preventScroll: true });
}

// What scrolls sideways must be reachable by keyboard.
function markScrolling() {
  document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
  for (const box of all(".view:not([hidden]) .scroll")) {
    box.scrollWidth > box.clientWidth ? (box.tabIndex = 0) : box.removeAttribute("tabindex");
  }
}

bar.querySelector("form").addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = event.target.firstElementChild.value.trim();
  const name = sectionOrder.find((own) => own.toLowerCase() === typed.toLowerCase());
  const table = document.querySelector("table.filtered");
  event.target.reset();
  if (name) return openSection(name);
  go(table.closest("section").id, { find: typed, dike: "", grade: "", cause: "" });
  table.closest("section").querySelector(".controls").scrollIntoView();
});

document.addEventListener("click", ({ target }) => target.matches("[data-print]") && print());
addEventListener("resize", markScrolling);

document.documentElement.classList.add("scripted");
painters.unshift(showView);
painters.push(markScrolling);
paint(location.hash.length > 1);
