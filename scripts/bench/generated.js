import fs from "node:fs";
import path from "node:path";

/** Of every twenty files, two have loading state, one has a ladder of flags, and one has flags that are independent. */
const GROUP = 20;

export const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "ESNext",
    moduleResolution: "bundler",
    jsx: "react-jsx",
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ["src"],
};

/** Writes an application of so many files, and returns how many `safe` findings each rule has in it. */
export function generateProject(folder, files, nodeModules) {
  fs.rmSync(folder, { recursive: true, force: true });
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  const groups = files / GROUP;
  write("package.json", JSON.stringify({ private: true, dependencies: { react: "^19.0.0" } }));
  write("tsconfig.json", JSON.stringify(TSCONFIG));
  fs.symlinkSync(nodeModules, path.join(folder, "node_modules"), "junction");
  for (let group = 0; group < groups; group++) {
    for (const [name, text] of Object.entries(featureFiles(group))) write(`src/feature${group}/${name}`, text);
  }
  return { "async-state": groups * 2, "flag-props": groups };
}

function featureFiles(group) {
  const cards = Array.from({ length: GROUP - 7 }, (_, index) => `Card${index}`);
  return {
    "api.ts": API,
    "Badge.tsx": BADGE,
    "Toggle.tsx": TOGGLE,
    "Details.tsx": DETAILS,
    "Editor.tsx": EDITOR,
    ...Object.fromEntries(cards.map((name, index) => [`${name}.tsx`, card(name, index)])),
    "Page.tsx": page(cards, group),
    "index.ts": 'export { Page } from "./Page";\nexport { Badge } from "./Badge";\n',
  };
}

const API = `export interface Item {
  id: number;
  title: string;
  tags: string[];
}

export async function loadItem(id: number): Promise<Item> {
  return { id, title: "Item", tags: [] };
}

export async function saveTitle(title: string): Promise<void> {
  await fetch("/titles", { method: "POST", body: title });
}
`;

const BADGE = `interface BadgeProps {
  label: string;
  isDanger?: boolean;
  isWarning?: boolean;
}

export function Badge({ label, isDanger, isWarning }: BadgeProps) {
  if (isDanger) return <strong className="danger">{label}</strong>;
  if (isWarning) return <em className="warning">{label}</em>;
  return <span>{label}</span>;
}
`;

const TOGGLE = `export function Toggle({ checked, disabled }: { checked?: boolean; disabled?: boolean }) {
  return <input type="checkbox" defaultChecked={checked} disabled={disabled} />;
}
`;

const DETAILS = `import { useEffect, useState } from "react";
import { type Item, loadItem } from "./api";

export function Details() {
  const [item, setItem] = useState<Item | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);

  useEffect(() => {
    loadItem(1)
      .then(setItem)
      .catch(() => setError("Could not load the item"))
      .finally(() => setIsLoading(false));
  }, []);

  if (isLoading) return <p>Loading…</p>;
  if (error) return <p role="alert">{error}</p>;
  return <h2>{item?.title}</h2>;
}
`;

const EDITOR = `import { useState } from "react";
import { saveTitle } from "./api";

export function Editor({ title }: { title: string }) {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function save() {
    setIsSaving(true);
    setError(null);
    try {
      await saveTitle(title);
    } catch {
      setError("Could not save");
    } finally {
      setIsSaving(false);
    }
  }

  return (
    <div>
      <button onClick={save} disabled={isSaving}>
        Save
      </button>
      {error && <p role="alert">{error}</p>}
    </div>
  );
}
`;

function card(name, index) {
  const badge = ["isDanger ", "isWarning "][index] ?? "";
  return `import { useMemo, useState } from "react";
import type { Item } from "./api";
import { Badge } from "./Badge";

interface ${name}Props {
  items: Item[];
  onPick?: (item: Item) => void;
}

export function ${name}({ items, onPick }: ${name}Props) {
  const [query, setQuery] = useState("");
  const shown = useMemo(
    () => items.filter((item) => item.title.includes(query)).sort((a, b) => a.id - b.id),
    [items, query],
  );

  return (
    <section className="card">
      <header>
        <Badge ${badge}label="${name}" />
        <input value={query} onChange={(event) => setQuery(event.target.value)} />
      </header>
      <ul>
        {shown.map((item) => (
          <li key={item.id} onClick={() => onPick?.(item)}>
            <span>{item.title}</span>
            <small>{item.tags.map((tag) => tag.toUpperCase()).join(", ")}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}
`;
}

/** Each page renders the one at half its number, so that the features form one tree of imports. */
function page(cards, group) {
  const parts = [...cards, "Details", "Editor", "Toggle"];
  const parent = group > 0 ? [`import { Page as Parent } from "../feature${Math.floor(group / 2)}";`] : [];
  return `${[...parts.map((name) => `import { ${name} } from "./${name}";`), ...parent].join("\n")}

export function Page() {
  return (
    <main>
${[...cards.map((name) => `<${name} items={[]} />`), ...parent.map(() => "<Parent />")].map((line) => `      ${line}`).join("\n")}
      <Details />
      <Editor title="Title" />
      <Toggle checked disabled />
    </main>
  );
}
`;
}
