// Small questions about paths. None of them throws.
import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, sep } from 'node:path';
import { unlessThrown } from '../../base/errors.js';
import { withoutArchiveSchemes } from '../../uri/archive-uris.js';
import { URI } from '../../uri/uri.js';

/** What is at a path, links followed; undefined if nothing is, or we may not look. */
export function statOf(path: string): fs.Stats | undefined {
  return unlessThrown(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Like `statOf`, but a link is not followed. */
export function ownStatOf(path: string): fs.Stats | undefined {
  return unlessThrown(() => fs.lstatSync(path, { throwIfNoEntry: false }));
}

export function isLink(path: string): boolean {
  return ownStatOf(path)?.isSymbolicLink() ?? false;
}

/** With links followed; undefined if it cannot be reached. */
export function realPathOf(path: string): string | undefined {
  return unlessThrown(() => fs.realpathSync.native(path));
}

/** Nothing for a folder that has vanished or may not be read. */
export function entriesOf(folder: string): fs.Dirent[] {
  return unlessThrown(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** The folder's path with exactly one separator at its end. */
export function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** Whether `path` is `folder` or lies below it. It compares text, so both must be spelt as `storedPath` spells them. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(withSeparator(folder));
}

/** The part of `path` below `folder`, with `/` on every system. */
export function pathBelow(folder: string, path: string): string {
  const below = path.slice(withSeparator(folder).length);
  return sep === '/' ? below : below.replaceAll(sep, '/');
}

/** The folder, then each folder above it. */
export function foldersUpward(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; dirname(at) !== at; at = dirname(at)) folders.push(dirname(at));
  return folders;
}

/** Whether a folder holds far more than any one piece of work, so that we neither search nor watch it unasked. */
export function isVast(folder: string): boolean {
  return dirname(folder) === folder || isWithin(folder, homedir());
}

/** Whether a text starts with a scheme. One letter is a Windows drive. */
export function hasScheme(text: string): boolean {
  return /^[a-z][a-z0-9+._-]+:/i.test(text);
}

/** Whether a path or `file:` URI, in an archive's URI too, lies on another computer. */
export function isNetworkShare(location: string): boolean {
  const place = withoutArchiveSchemes(location.replace(/%5c|%2f|\\/gi, '/'));
  return /^(\/\/|file:\/\/(?!\/|localhost\/)|file:\/{4})/i.test(place);
}

export function folderURI(folder: string): URI {
  return URI.createFileURI(withSeparator(folder));
}
