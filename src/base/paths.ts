import fs from "node:fs";
import path from "node:path";

/** All of the workspace's paths have forward slashes, on Windows too, where they start with a drive or a share. */
export const dirname = (file: string): string => slashed(path.dirname(file));
export const join = (...parts: string[]): string => slashed(path.join(...parts));
export const { basename } = path.posix;

const CODE = /\.[cm]?[jt]sx?$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;
const DECLARATIONS = /\.d\.(?:[^./]+\.)?[cm]?ts$/;

const ASSET = /\.(?:css|s[ac]ss|less|json|svg|png|jpe?g|gif|webp|woff2?|mdx?)(?:\?.*)?$/;

export const isCode = (file: string): boolean => CODE.test(file);
export const isTypeScript = (file: string): boolean => TYPESCRIPT.test(file);
export const isDeclarations = (file: string): boolean => DECLARATIONS.test(file);

export const isAsset = (file: string): boolean => ASSET.test(file);

export function withoutExtension(file: string): string {
  return file.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}

export function slashed(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function absolute(from: string, file: string): string {
  return slashed(path.resolve(from, file));
}

export function relative(from: string, file: string): string {
  return slashed(path.relative(from, file));
}

/** `undefined` where nothing is there, or a link leads nowhere. */
export function realPath(file: string): string | undefined {
  try {
    return slashed(fs.realpathSync.native(file));
  } catch {
    return undefined;
  }
}

export function isFolder(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Whether `file` is `folder` or lies below it. */
export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folder itself, then each one above it. */
export function upwardFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwardFrom(parent)];
}
