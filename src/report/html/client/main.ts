// The report's only script. It is inlined into the page, so it can import nothing.

interface Entry {
  item: HTMLLIElement;
  box: HTMLInputElement;
  link: HTMLAnchorElement;
  detail: HTMLTemplateElement;
}

function find<T extends Element>(selector: string, type: new () => T, within: ParentNode = document): T {
  const element = within.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

const main = find("main", HTMLElement);
const list = find("#findings", HTMLElement);
const search = find("#search", HTMLInputElement);
const tickAll = find("#all", HTMLInputElement);
const command = find("#command", HTMLOutputElement);
const copy = find("#copy", HTMLButtonElement);

const entries = [...list.querySelectorAll("li")].map((item): Entry => {
  const link = find("a", HTMLAnchorElement, item);
  return { item, link, box: find("input", HTMLInputElement, item), detail: find(link.hash, HTMLTemplateElement) };
});
let current: Entry | undefined;

const shownEntries = (): Entry[] => entries.filter(({ item }) => !item.hidden);
const tickable = (): Entry[] => shownEntries().filter(({ box }) => !box.disabled);

/** Only the open finding is a tab stop, so that Tab gets past a list of hundreds. */
function open(entry: Entry | undefined): void {
  for (const each of [current, entry]) {
    if (!each) continue;
    each.item.classList.toggle("open", each === entry);
    each.link.ariaCurrent = each === entry ? "true" : null;
    each.link.tabIndex = each.box.tabIndex = each === entry ? 0 : -1;
  }
  current = entry;
  find("article", HTMLElement).replaceChildren(entry?.detail.content.cloneNode(true) ?? "");
  find("#nothing", HTMLElement).hidden = entry !== undefined;
  entry?.item.scrollIntoView({ block: "nearest" });
  main.scrollTop = 0;
}

function go(entry: Entry | undefined): void {
  if (!entry) return;
  open(entry);
  entry.link.focus({ preventScroll: true });
  history.replaceState(null, "", entry.link.hash);
}

function applyFilters(): void {
  const verdicts = [...document.querySelectorAll<HTMLInputElement>("[name=verdict]:checked")].map(({ value }) => value);
  const rule = find("#rule", HTMLSelectElement).value;
  const folder = find("#folder", HTMLSelectElement).value;
  const words = search.value.toLowerCase().split(/\s+/);
  for (const { item } of entries) {
    const { verdict = "", file = "", words: text = "" } = item.dataset;
    item.hidden = !(
      verdicts.includes(verdict) &&
      (rule === "" || rule === item.dataset.rule) &&
      file.startsWith(folder) &&
      words.every((word) => text.includes(word))
    );
  }
  find("#shown", HTMLOutputElement).value = `${shownEntries().length} of ${entries.length}`;
  if (!current || current.item.hidden) open(shownEntries()[0]);
  showTicks();
}

function showTicks(): void {
  const ticked = entries.filter(({ box }) => box.checked);
  const isUnsafe = ticked.some(({ item }) => item.dataset.verdict === "review");
  const words = [command.dataset.start, ...ticked.map(({ box }) => box.value), ...(isUnsafe ? ["--unsafe"] : [])];
  command.value =
    ticked.length > 0 ? `${words.join(" ")} --write` : "Tick findings to get the command that applies them.";
  command.classList.toggle("ready", ticked.length > 0);
  copy.disabled = ticked.length === 0;
  copy.textContent = "Copy";
  const boxes = tickable().map(({ box }) => box.checked);
  tickAll.checked = boxes.length > 0 && !boxes.includes(false);
  tickAll.indeterminate = boxes.includes(true) && boxes.includes(false);
}

function onKey(event: KeyboardEvent): void {
  const { key, target } = event;
  const isTyping = target === search || target instanceof HTMLSelectElement;
  if (target === search && (key === "Enter" || key === "ArrowDown")) go(current);
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const inList = target instanceof Node && list.contains(target);
  const shown = shownEntries();
  const position = current ? shown.indexOf(current) : 0;
  if (key === "j" || (inList && key === "ArrowDown")) go(shown[position + 1]);
  else if (key === "k" || (inList && key === "ArrowUp")) go(shown[position - 1]);
  else if (inList && key === "Home") go(shown[0]);
  else if (inList && key === "End") go(shown.at(-1));
  else if (key === "x" || (key === " " && target === current?.link)) current?.box.click();
  else if (key === "/") search.focus();
  else return;
  event.preventDefault();
}

async function copyCommand(): Promise<void> {
  getSelection()?.selectAllChildren(command);
  try {
    await navigator.clipboard.writeText(command.value);
    copy.textContent = "Copied";
  } catch {
    copy.textContent = "Press Ctrl-C";
  }
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function openLinked(): void {
  open(shownEntries().find(({ link }) => link.hash === location.hash) ?? shownEntries()[0]);
}

for (const entry of entries) {
  entry.link.addEventListener("click", (event) => {
    event.preventDefault();
    go(entry);
  });
}
tickAll.addEventListener("change", () => {
  for (const { box } of tickable()) box.checked = tickAll.checked;
  showTicks();
});
list.addEventListener("change", showTicks);
copy.addEventListener("click", () => void copyCommand());
find("#filters", HTMLElement).addEventListener("input", applyFilters);
find("#theme", HTMLElement).addEventListener("click", toggleTheme);
addEventListener("keydown", onKey);
addEventListener("hashchange", openLinked);
openLinked();
applyFilters();
