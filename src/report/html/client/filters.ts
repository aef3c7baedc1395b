import { find } from "./dom.js";

export interface Filters {
  verdicts: string[];
  rule: string;
  folder: string;
  search: string;
}

const boxes = [...document.querySelectorAll<HTMLInputElement>("[name=verdict]")];
const rule = find("#rule", HTMLSelectElement);
const folder = find("#folder", HTMLSelectElement);
export const search = find("#search", HTMLInputElement);

export const NO_FILTERS: Filters = { verdicts: boxes.map(({ value }) => value), rule: "", folder: "", search: "" };

export function readFilters(): Filters {
  const verdicts = boxes.filter(({ checked }) => checked).map(({ value }) => value);
  return { verdicts, rule: rule.value, folder: folder.value, search: search.value };
}

/** A report that was made anew may lack a rule or a folder. */
export function setFilters(filters: Filters): void {
  for (const box of boxes) box.checked = filters.verdicts.includes(box.value);
  [rule.value, folder.value, search.value] = [filters.rule, filters.folder, filters.search];
  for (const select of [rule, folder]) select.selectedIndex = Math.max(0, select.selectedIndex);
}

export function matcherOf(filters: Filters): (item: HTMLElement) => boolean {
  const words = filters.search.toLowerCase().split(/\s+/);
  return ({ dataset: { verdict = "", rule: own, file = "", words: text = "" } }) =>
    filters.verdicts.includes(verdict) &&
    (filters.rule === "" || filters.rule === own) &&
    file.startsWith(filters.folder) &&
    words.every((word) => text.includes(word));
}
