import { closure, memoized, once } from "../base/collections.js";
import { join } from "../base/paths.js";
import type { Inventory } from "./inventory.js";
import { declaredRanges, declaredVersions, installedVersion, readManifest } from "./manifest.js";

/** Which React renders a file. A version is absent where it cannot be told. */
export interface ReactSetup {
  lowest: number | undefined;
  highest: number | undefined;
  isNative: boolean;
  /** The library whose JSX it is written in, where that is not React's. */
  foreignJsx: string | undefined;
}

/** These take props as React does, and evaluate them when an element is made. */
const LIKE_REACT =
  /^(react|preact|@emotion\/react|theme-ui|@theme-ui\/core|nativewind|@welldone-software\/why-did-you-render)(\/|$)/;
const OTHER_FRAMEWORKS = [
  "solid-js",
  "vue",
  "@builder.io/qwik",
  "@qwik.dev/core",
  "@stencil/core",
  "inferno",
  "mithril",
];

type Majors = Pick<ReactSetup, "lowest" | "highest">;

/** Setups that are made by one factory share what they know of each package. */
export function reactSetups({
  packages,
  location,
  projects,
}: Inventory): (
  textOf: (path: string) => string,
  importersOf: (path: string) => readonly string[],
) => (path: string) => ReactSetup {
  const homeOf = (path: string): string => packages.folderOf(path) ?? location.root;
  const majorsIn = memoized(majorsAt);
  const frameworkIn = memoized(frameworkAt);
  const dependsOn = memoized((name: string) =>
    memoized((folder: string) => declaredRanges(name, folder) !== undefined),
  );
  const areAlike = once(() => new Set(packages.all.map(({ folder }) => JSON.stringify(majorsIn(folder)))).size < 2);
  return (textOf, importersOf) =>
    memoized((path): ReactSetup => {
      // A package's components are rendered by the React of each application that uses them.
      const users = areAlike()
        ? []
        : [...new Set([...closure([path], importersOf)].map(homeOf))].filter(dependsOn("react"));
      const majors = (users.length > 0 ? users : [homeOf(path)]).map(majorsIn);
      const [lows, highs] = [majors.map(({ lowest }) => lowest), majors.map(({ highest }) => highest)];
      const source =
        /@jsxImportSource\s+([^\s*]+)/.exec(textOf(path))?.[1] ??
        projects.projectOf(path).compilerOptions.jsxImportSource;
      return {
        lowest: lows.every((each) => each !== undefined) ? Math.min(...lows) : undefined,
        highest: highs.every((each) => each !== undefined) ? Math.max(...highs) : undefined,
        isNative: [homeOf(path), ...users].some(dependsOn("react-native")),
        foreignJsx: source === undefined ? frameworkIn(homeOf(path)) : LIKE_REACT.test(source) ? undefined : source,
      };
    });
}

/** What is installed for a package counts only where its own range says nothing. */
function majorsAt(folder: string): Majors {
  const declared = declaredRanges("react", folder);
  const isOwnInstall =
    !declared ||
    readManifest(join(declared.folder, "node_modules/react")) !== undefined ||
    declared.ranges.every((range) => !range.includes(":"));
  const installed = isOwnInstall ? installedVersion("react", folder) : undefined;
  const versions = declaredVersions("react", folder) ?? (installed && [installed]);
  const isOpenEnded = declared?.ranges.some((range) => range.includes(">")) ?? false;
  return { lowest: versions?.[0]?.[0], highest: isOpenEnded ? undefined : versions?.at(-1)?.[0] };
}

/** The framework that a package names more nearly than it does React. */
function frameworkAt(folder: string): string | undefined {
  const depthOf = (name: string): number => declaredRanges(name, folder)?.folder.length ?? -1;
  return OTHER_FRAMEWORKS.find((name) => depthOf(name) > Math.max(depthOf("react"), depthOf("preact")));
}
