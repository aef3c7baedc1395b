import { addTo } from "../base/collections.js";
import { absolute, basename, dirname, join, realPath, upwardFrom } from "../base/paths.js";
import { type Manifest, rangesIn, readManifest } from "./manifest.js";

export interface Package {
  folder: string;
  name: string | undefined;
  manifest: Manifest;
}

/** The packages that live in the workspace, whether or not a package manager has linked them. */
export class Packages {
  readonly all: readonly Package[];
  readonly #byName = new Map<string, Package[]>();
  readonly #byFolder = new Map<string, Package>();

  constructor(files: readonly string[]) {
    this.all = files.filter((file) => basename(file) === "package.json").flatMap((file) => packageIn(dirname(file)));
    for (const each of this.all) {
      this.#byFolder.set(each.folder, each);
      if (each.name !== undefined) addTo(this.#byName, each.name, each);
    }
  }

  folderOf(path: string): string | undefined {
    return upwardFrom(dirname(path)).find((folder) => this.#byFolder.has(folder));
  }

  /** The workspace's package that this name means in a folder. A copy installed from a registry is another package. */
  named(name: string, fromFolder: string): Package | undefined {
    return this.#declaredAs(name, fromFolder) ?? this.#called(name, fromFolder);
  }

  /** A dependency on a folder, or on one of the workspace's packages under another name, whatever copy is installed. */
  #declaredAs(name: string, fromFolder: string): Package | undefined {
    const home = upwardFrom(fromFolder)
      .map((folder) => this.#byFolder.get(folder))
      .find((each) => each && rangesIn(each.manifest, name).length > 0);
    const [range = ""] = home ? rangesIn(home.manifest, name) : [];
    const folder = /^(?:file:|link:|portal:|workspace:(?=\.)|(?=\.\.?\/))(.+)$/.exec(range)?.[1];
    if (home && folder !== undefined) return this.#byFolder.get(absolute(home.folder, folder));
    const [protocol, alias] = /^(workspace|npm):(.[^@]*)@/.exec(range)?.slice(1) ?? [];
    if (alias === undefined || alias === name) return undefined;
    return protocol === "workspace" ? this.#byName.get(alias)?.[0] : this.#called(alias, fromFolder);
  }

  #called(name: string, fromFolder: string): Package | undefined {
    const candidates = this.#byName.get(name);
    if (!candidates) return undefined;
    const above = upwardFrom(fromFolder);
    const installed = above.map((folder) => realPath(join(folder, "node_modules", name))).find(Boolean);
    if (installed !== undefined && !installed.includes("/file+")) {
      return candidates.find(({ folder }) => upwardFrom(installed).includes(folder) && !isInstalled(installed, folder));
    }
    const nearest = above.map((folder) => candidates.find((each) => upwardFrom(each.folder).includes(folder)));
    return nearest.find(Boolean);
  }

  /** Where a path into `node_modules` would lead once the workspace's packages were linked there. */
  asIfLinked(path: string): string {
    const [, folder, specifier] = /^(.*)\/node_modules\/(.+)$/.exec(path) ?? [];
    if (folder === undefined || specifier === undefined) return path;
    const { name, subpath } = splitSpecifier(specifier);
    const linked = this.named(name, folder);
    return linked ? join(linked.folder, subpath) : path;
  }
}

/** `@scope/ui/button` gives `@scope/ui` and `./button`. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return { name, subpath: `.${specifier.slice(name.length)}` };
}

function isInstalled(path: string, below: string): boolean {
  return path.slice(below.length).includes("/node_modules/");
}

function packageIn(folder: string): Package[] {
  const manifest = readManifest(folder);
  const name = manifest?.["name"];
  return manifest ? [{ folder, name: typeof name === "string" ? name : undefined, manifest }] : [];
}
