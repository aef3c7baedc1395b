/** A number in [0, 1) that depends on nothing but its arguments. */
export function hashed(...parts: (string | number)[]): number {
  let hash = 0x811c9dc5;
  const text = parts.join("/");
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}

/** The item that a number in [0, 1) falls on. */
export function weighted<T>(items: readonly T[], weightOf: (item: T) => number, roll: number): T | undefined {
  const weights = items.map(weightOf);
  let left = roll * weights.reduce((sum, weight) => sum + weight, 0);
  return items[weights.findIndex((weight) => (left -= weight) < 0)];
}
