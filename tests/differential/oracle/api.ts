/**
 * What a program may import from `../api`. A request's first argument is its kind: the handler that sends it.
 * To the engine these are all unknown calls.
 */
export const API_DECLARATIONS = `export interface User { id: number; name: string }
export type Receipt = { ok: boolean; message: string };

export declare function fetchUser(kind: string, id?: unknown, signal?: AbortSignal): Promise<User>;
export declare function findUser(kind: string, id?: unknown, signal?: AbortSignal): Promise<User | null>;
export declare function fetchCount(kind: string, id?: unknown, signal?: AbortSignal): Promise<number>;
export declare function fetchText(kind: string, id?: unknown, signal?: AbortSignal): Promise<string>;
export declare function fetchList(kind: string, id?: unknown, signal?: AbortSignal): Promise<string[]>;
export declare function fetchJson(kind: string, id?: unknown, signal?: AbortSignal): Promise<any>;
export declare function fetchBody(kind: string, id?: unknown, signal?: AbortSignal): Promise<any>;
export declare function submit(kind: string, id?: unknown, signal?: AbortSignal): Promise<Receipt>;
export declare function send(kind: string, id?: unknown, signal?: AbortSignal): Promise<void>;

export declare function track(...values: unknown[]): void;
export declare function logged<T>(label: string, value: T): T;
export declare function coin(label: string): boolean;
export declare function oneOf<T>(label: string, values: readonly T[]): T;
export declare function validate(kind: string): void;
export declare function isRefused(kind: string): boolean;
export declare function subscribe(label: string, listener: () => void): () => void;
export declare function t(key: string): string;
`;

/** The replies that each request can get, made anew for each. `id` tells one request's reply from another's. */
export const REPLIES: Record<string, (id: number) => unknown[]> = {
  fetchUser: (id) => [{ id, name: `user${id}` }],
  findUser: (id) => [{ id, name: `user${id}` }, null],
  fetchCount: (id) => [id, 0],
  fetchText: (id) => [`text${id}`, ""],
  fetchList: (id) => [[`item${id}`], []],
  fetchJson: (id) => [{ id, name: `json${id}` }, null, undefined, 0],
  fetchBody: (id) => [{ user: { id, name: `body${id}` } }, {}, null],
  submit: (id) => [
    { ok: true, message: "" },
    { ok: false, message: `refused${id}` },
    { ok: false, message: "" },
  ],
  send: () => [undefined],
};

/** Reading through a null body throws, which is a failure only where the program catches it. */
export type Outcome = "success" | "failure" | "either";

export function outcomeOf(request: string, reply: unknown): Outcome {
  if (request === "submit") return (reply as { ok: boolean }).ok ? "success" : "failure";
  return request === "fetchBody" && reply === null ? "either" : "success";
}

/** What a request can fail with. It need not be an `Error`. */
export function failuresOf(id: number, mayBeEmpty: boolean): unknown[] {
  return [new Error(`failure${id}`), { message: `problem${id}` }, ...(mayBeEmpty ? [new Error("")] : [])];
}

/** A value as text, with the differences that `JSON.stringify` would hide. */
export function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (value instanceof Error) return `${value.name}(${value.message})`;
  if (value instanceof AbortSignal) return "a signal";
  if (Array.isArray(value)) return `[${value.map(describe).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "string" ? `"${value}"` : String(value);
  if ("nativeEvent" in value) return "an event";
  const entries = Object.entries(value).map(([key, each]) => `${key}: ${describe(each)}`);
  return `{${entries.sort().join(", ")}}`;
}
