import type { StateTable, TableRow } from "../../base/result.js";
import { type Edge, edgesOf, fitColumns, hueOf, isBlank, variantOrder } from "../machine.js";
import { count } from "../words.js";
import { type Content, markup, prose } from "./markup.js";

const TABLE_CHARACTERS = 90;

const NODE_HEIGHT = 30;
const NODE_STEP = 62;
const CHARACTER_WIDTH = 7.9;

/** The state table beside the machine that it folds into. A variant has one colour in both. */
export function statePicture(table: StateTable, variants: readonly string[]): Content {
  const order = variantOrder(table, variants);
  const edges = edgesOf(table, variants);
  return markup`<div class="picture">
    ${table.rows.length > 0 && tableView(table, order)}
    ${edges.length > 0 && markup`<div class="machine">${machineView(order, edges)}${legend(order, edges)}</div>`}
  </div>`;
}

export function variantChip(variant: string, order: readonly string[]): Content {
  return markup`<span class="variant ${hueOf(variant, order)}">${variant}</span>`;
}

function tableView(table: StateTable, order: readonly string[]): Content {
  const { columns, cellsOf } = fitColumns(table, TABLE_CHARACTERS);
  const group = (kind: string, label: Content, holds: (row: TableRow) => boolean): Content => {
    const rows = table.rows.filter(holds);
    const rowView = (row: TableRow, index: number): Content => markup`<tr>
      ${cellsOf(row).map((cell) => markup`<td class="${isBlank(cell) ? "blank" : "set"}">${cell}</td>`)}
      ${index === 0 && markup`<th scope="rowgroup" rowspan="${rows.length}">${label}</th>`}</tr>`;
    return rows.length > 0 && markup`<tbody class="${kind}">${rows.map(rowView)}</tbody>`;
  };
  const groups = [
    ...order.map((name) => group(hueOf(name, order), variantChip(name, order), ({ variant }) => variant === name)),
    group("today", "reachable today; the union rules it out", ({ reachableToday }) => reachableToday === true),
    group("impossible", "impossible", ({ variant, reachableToday }) => variant === null && !reachableToday),
  ];
  return markup`<div class="states" tabindex="0" role="group" aria-label="State table"><table>
    ${table.omittedRows > 0 && markup`<caption>and ${count(table.omittedRows, "more impossible row")}</caption>`}
    <thead><tr>${columns.map((name) => markup`<th scope="col">${name}</th>`)}<th scope="col">variant</th></tr></thead>
    ${groups}</table></div>`;
}

/** Variants stand in a column. Transitions run down its right side and up its left. */
function machineView(order: readonly string[], edges: readonly Edge[]): Content {
  const halfWidth = Math.round((Math.max(...order.map((name) => name.length)) * CHARACTER_WIDTH) / 2) + 18;
  const reach = halfWidth + bulgeOf(order.length - 1) * 0.75 + 16;
  const height = (order.length - 1) * NODE_STEP + NODE_HEIGHT + 4;
  const node = (name: string, index: number): Content => markup`<g class="${hueOf(name, order)}">
    <rect x="${-halfWidth}" y="${index * NODE_STEP - NODE_HEIGHT / 2}" width="${2 * halfWidth}" height="${NODE_HEIGHT}" rx="7"/>
    <text y="${index * NODE_STEP}">${name}</text></g>`;
  return markup`<svg role="img" aria-label="The variants, and the transitions that the list beside names"
    width="${2 * reach}" height="${height}" viewBox="${-reach} ${-NODE_HEIGHT / 2 - 2} ${2 * reach} ${height}">
    ${edges.map(({ from, to }, index) => arrow(order.indexOf(from), order.indexOf(to), halfWidth, index + 1))}
    ${order.map(node)}</svg>`;
}

function bulgeOf(distance: number): number {
  return distance === 0 ? 26 : 8 + 32 * distance;
}

function arrow(from: number, to: number, halfWidth: number, number: number): Content {
  const side = to >= from ? 1 : -1;
  const distance = Math.abs(to - from);
  // Longer arrows leave nearer the middle of a node, so that they pass outside the shorter ones.
  const offset = distance === 0 ? -5 : side * Math.max(3, 13 - 4 * distance);
  const [start, end] = [from * NODE_STEP + offset, to * NODE_STEP - offset];
  const [edge, tail, bend] = [0, 7, bulgeOf(distance)].map((out) => side * (halfWidth + out));
  const [x, y] = [side * (halfWidth + bulgeOf(distance) * 0.75 + 1), (start + end) / 2];
  return markup`<g class="edge">
    <path d="M${edge} ${start}C${bend} ${start} ${bend} ${end} ${tail} ${end}"/>
    <polygon points="${edge},${end} ${tail},${end - 3.5} ${tail},${end + 3.5}"/>
    <circle cx="${x}" cy="${y}" r="8"/><text x="${x}" y="${y}">${number}</text></g>`;
}

function legend(order: readonly string[], edges: readonly Edge[]): Content {
  const item = ({ from, to, labels }: Edge): Content => markup`<li><span>
    <code class="${hueOf(from, order)}">${from}</code> → <code class="${hueOf(to, order)}">${to}</code>
    <span class="label">${prose(labels.join("; "))}</span></span></li>`;
  return markup`<ol class="numbered">${edges.map(item)}</ol>`;
}
