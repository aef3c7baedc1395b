import { copyCommand } from "./command.js";
import { drawDeclarer } from "./declarer.js";
import { find } from "./dom.js";
import { type Filters, matcherOf, NO_FILTERS, readFilters, search, setFilters } from "./filters.js";
import { entries, type Entry, list, shownEntries, showOnly, showTicks, tickable, tickAll, ticked } from "./list.js";

/** It is kept with each step of the browser's history, and so outlives a reload. */
interface Kept {
  filters: Filters;
  ticked: string[];
}

const BUGS = "#bugs";
const main = find("main", HTMLElement);
const hasBugs = document.querySelector(BUGS) !== null;
let current: Entry | undefined;
let tabStop: Entry | undefined;

/** Shows an entry, or the bugs. Only one entry is a tab stop, so that Tab gets past a list of hundreds. */
function open(view: Entry | typeof BUGS | undefined): void {
  const entry = view === BUGS ? undefined : view;
  const stop = entry ?? shownEntries()[0];
  for (const each of [tabStop, stop].filter((one) => one !== undefined)) {
    each.item.classList.toggle("open", each === entry);
    each.link.ariaCurrent = each === entry ? "true" : null;
    each.link.tabIndex = each.box.tabIndex = each === stop ? 0 : -1;
  }
  [current, tabStop] = [entry, stop];
  const article = find("article", HTMLElement);
  const anchor = view === BUGS ? BUGS : entry?.link.hash;
  article.replaceChildren(anchor ? find(anchor, HTMLTemplateElement).content.cloneNode(true) : "");
  for (const section of article.querySelectorAll<HTMLElement>("[data-declarer]")) drawDeclarer(section);
  find("#nothing", HTMLElement).hidden = view !== undefined;
  entry?.item.scrollIntoView({ block: "nearest" });
  main.scrollTop = 0;
}

function keep(how: "pushState" | "replaceState" = "replaceState"): void {
  const kept: Kept = { filters: readFilters(), ticked: ticked().map(({ id }) => id) };
  history[how](kept, "", current?.link.hash);
}

function go(entry: Entry | undefined): void {
  if (!entry) return;
  open(entry);
  entry.link.focus({ preventScroll: true });
  keep();
}

function onFilter({ target }: Event): void {
  showOnly(matcherOf(readFilters()));
  if (!current || current.item.hidden) open(shownEntries()[0]);
  showTicks();
  const last: Kept | null = history.state;
  const isTypingOn = target === search && Boolean(last?.filters.search);
  keep(isTypingOn ? "replaceState" : "pushState");
}

function onTick(): void {
  showTicks();
  keep();
}

/** Draws what the address and the history's step say. A link to an entry outweighs the filters that hide it. */
function restore(): void {
  const kept: Kept | null = history.state;
  const linked = entries.find(({ link }) => link.hash === location.hash);
  const filters = kept?.filters ?? readFilters();
  setFilters(kept || !linked || matcherOf(filters)(linked.item) ? filters : NO_FILTERS);
  showOnly(matcherOf(readFilters()));
  const first = hasBugs && !linked ? BUGS : shownEntries()[0];
  open(linked && !linked.item.hidden ? linked : first);
  onTick();
}

function onKey(event: KeyboardEvent): void {
  const { key, target } = event;
  const isTyping =
    target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== "checkbox");
  if (target === search && (key === "Enter" || key === "ArrowDown")) go(tabStop);
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const inList = target instanceof Node && list.contains(target);
  const shown = shownEntries();
  const position = current ? shown.indexOf(current) : -1;
  if (key === "j" || (inList && key === "ArrowDown")) go(shown[position + 1]);
  else if (key === "k" || (inList && key === "ArrowUp")) go(shown[position - 1]);
  else if (inList && key === "Home") go(shown[0]);
  else if (inList && key === "End") go(shown.at(-1));
  else if (key === "x" || (key === " " && target === current?.link)) current?.box.click();
  else if (key === "/") search.focus();
  else return;
  event.preventDefault();
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

for (const entry of entries) {
  entry.link.addEventListener("click", (event) => {
    event.preventDefault();
    go(entry);
  });
}
tickAll.addEventListener("change", () => {
  for (const { box } of tickable()) box.checked = tickAll.checked;
  onTick();
});
list.addEventListener("change", onTick);
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement && "copy" in target.dataset) void copyCommand(target);
});
find("#filters", HTMLElement).addEventListener("input", onFilter);
find("#theme", HTMLElement).addEventListener("click", toggleTheme);
addEventListener("keydown", onKey);
addEventListener("popstate", restore);

// Back undoes a filter, and never a tick.
const atLoad: Kept | null = history.state;
for (const { id, box } of entries) box.checked = !box.disabled && (atLoad?.ticked.includes(id) ?? false);
restore();
