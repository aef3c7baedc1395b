import { memoized } from "../base/collections.js";
import type { Location } from "../base/location.js";
import { dirname, isCode, isTypeScript, upwardFrom, withoutExtension } from "../base/paths.js";
import type { Overlay } from "../base/run.js";
import { listFiles, type Listing } from "./listing.js";
import { Packages } from "./packages.js";
import { Projects } from "./projects.js";
import { whyForeign } from "./read-only.js";
import { createResolver, type Resolver } from "./resolver.js";

/** Formats that can import and render a component, and that the compiler cannot read. */
export const EMBEDS_CODE = /\.(?:mdx|vue|svelte|astro)$/;

/** What is known of a workspace without reading its code. It holds until a file comes or goes, or a config changes. */
export interface Inventory {
  location: Location;
  /** Code, and formats that embed it. Sorted. */
  members: ReadonlySet<string>;
  /** The members that are the repository's own. */
  own: ReadonlySet<string>;
  /** Every file and folder that was listed, code or not. */
  listing: Pick<Listing, "files" | "folders">;
  unlistedFolders: ReadonlyMap<string, string>;
  packages: Packages;
  projects: Projects;
  resolve: Resolver;
  whyForeign(path: string): string | undefined;
}

export function takeInventory(location: Location, { texts, hides }: Overlay): Inventory {
  const { files, folders, links, foreign, unlisted } = listFiles(location);
  const real = linkFollower(links);
  const why = memoized((path: string) => whyForeign(path, location.root, foreign));
  const packages = new Packages(files);
  const projects = new Projects(location, files, packages, real);

  const isThere = (path: string): boolean => texts.has(path) || !hides?.(path);
  const found = [...files, ...texts.keys()].filter((path) => (isCode(path) || EMBEDS_CODE.test(path)) && isThere(path));
  const listed = [...projects.listedFiles()].filter(
    (path) => isTypeScript(path) && !isInstalled(path, location.root) && isThere(path),
  );
  const own = new Set(found.filter((path) => why(path) === undefined));
  const ownStems = new Set([...own].map(withoutExtension));
  const isCompiledInPlace = (path: string): boolean => !own.has(path) && ownStems.has(withoutExtension(path));
  const members = new Set([...found, ...listed].filter((path) => !isCompiledInPlace(path)).sort());

  const resolve = createResolver({ members, own, packages, projectOf: projects.projectOf, real });
  const listing = { files, folders };
  return { location, members, own, listing, unlistedFolders: unlisted, packages, projects, resolve, whyForeign: why };
}

function isInstalled(path: string, root: string): boolean {
  return path.replace(root, "").includes("/node_modules/");
}

/** Makes a path real from what the listing has seen, which spares asking the disk. */
function linkFollower(links: ReadonlyMap<string, string>): (path: string) => string {
  if (links.size === 0) return (path) => path;
  const realFolder = memoized((folder: string): string => {
    const link = upwardFrom(folder).findLast((each) => links.has(each));
    return link === undefined ? folder : realFolder(`${links.get(link) ?? link}${folder.slice(link.length)}`);
  });
  return (path) => {
    const folder = dirname(path);
    const inRealFolder = realFolder(folder) + path.slice(folder.length);
    return links.get(inRealFolder) ?? inRealFolder;
  };
}
