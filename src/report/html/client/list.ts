import { showCommand } from "./command.js";
import { find } from "./dom.js";

export interface Entry {
  id: string;
  item: HTMLLIElement;
  box: HTMLInputElement;
  link: HTMLAnchorElement;
}

export const list = find("#findings", HTMLElement);
export const tickAll = find("#all", HTMLInputElement);

export const entries = [...list.querySelectorAll("li")].map((item): Entry => {
  const [box, link] = [find("input", HTMLInputElement, item), find("a", HTMLAnchorElement, item)];
  return { id: item.dataset.id ?? "", item, box, link };
});

export const shownEntries = (): Entry[] => entries.filter(({ item }) => !item.hidden);
export const tickable = (): Entry[] => shownEntries().filter(({ box }) => !box.disabled);
export const ticked = (): Entry[] => entries.filter(({ box }) => box.checked);

export function showOnly(matches: (item: HTMLElement) => boolean): void {
  for (const { item } of entries) if (item.hidden === matches(item)) item.hidden = !item.hidden;
  find("#shown", HTMLOutputElement).value = `${shownEntries().length} of ${entries.length}`;
}

export function showTicks(): void {
  const chosen = ticked();
  const { start, end } = find("#command", HTMLOutputElement).dataset;
  const isUnsafe = chosen.some(({ item }) => item.dataset.verdict === "review");
  const words = [start, ...chosen.map(({ box }) => box.value), ...(isUnsafe ? ["--unsafe"] : []), end];
  const text = chosen.length > 0 ? words.join(" ") : "Tick findings to get the command that applies them.";
  showCommand(find("footer", HTMLElement), text, chosen.length > 0);

  const hidden = chosen.filter(({ item }) => item.hidden).length;
  const status = find("#ticked", HTMLElement);
  status.textContent =
    (chosen.length > 0 ? `${chosen.length} ticked` : "") +
    (hidden > 0 ? `, ${hidden} of them hidden by the filters` : "");
  status.classList.toggle("review", hidden > 0);

  const boxes = tickable().map(({ box }) => box.checked);
  tickAll.checked = boxes.length > 0 && !boxes.includes(false);
  tickAll.indeterminate = boxes.includes(true) && boxes.includes(false);
}
