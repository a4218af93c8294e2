// What plugin.xml files and the configuration say about files that move.
import { isAbsolute, relative, sep } from 'node:path';
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { quote } from '../base/wording.js';
import { readDocumentText } from '../resource/document-text.js';
import { DocumentPartSpeller, type Move } from '../resource/write/document-part.js';
import { URI } from '../uri/uri.js';
import { configuredPath, CONFIGURATION_FILE, originOf } from '../workspace/layout/configuration.js';
import { hasScheme } from '../io/disk/paths.js';
import { attempt } from '../workspace/layout/reading.js';
import type { Workspace } from '../workspace/workspace.js';
import { NarrowText } from '../xml/narrow-text.js';
import { editOf, PlanRefusal, type DocumentEdit } from './edit-plan.js';
import { editPluginFiles, type PluginAttribute } from './plugin-files.js';

const EMF_POINTS = 'org.eclipse.emf.ecore.';

/** The attribute that holds a location, by the extension point. */
const LOCATIONS: ReadonlyMap<string | undefined, string> = new Map([
  [`${EMF_POINTS}uri_mapping`, 'target'],
  [`${EMF_POINTS}generated_package`, 'genModel'],
  [`${EMF_POINTS}dynamic_package`, 'location'],
]);

/** Makes mappings and registrations follow what they point at, so that the hrefs through them can stay. */
export class MappingMover {
  /** The sources of the mappings whose declarations have been updated or found right. */
  readonly #handled = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly move: Move,
  ) {}

  /** Whether a URI reaches its place through a mapping whose target moves as a whole. */
  isMappedToMoved(uri: URI): boolean {
    const { uriMap } = this.workspace.uriConverter;
    let mapping = uriMap.lookup(uri);
    for (let left = uriMap.size; mapping && left > 0; left--) {
      if (this.#moves(mapping.to)) return true;
      mapping = uriMap.lookup(mapping.result);
    }
    return false;
  }

  /** Refuses where a mapping would have to change that no file of the workspace declares. */
  edits(): DocumentEdit[] {
    const edits = [
      ...editPluginFiles(this.workspace, EMF_POINTS, (each) => this.#revise(each)),
      this.#configurationEdit(),
    ];
    for (const [from, to] of this.workspace.uriConverter.uriMap) {
      if (this.#handled.has(withoutSlash(from.toString())) || !this.#moves(to)) continue;
      if (to.isFile || this.#respell(this.workspace.configurationURI, to.toString()) !== to.toString()) {
        const where = "in the editor's settings or in a bundle outside the workspace";
        throw new PlanRefusal(
          `The mapping of ${quote(from.toString())} would have to change, but it is declared ${where}.`,
        );
      }
    }
    return edits;
  }

  #placeOf(uri: URI, near?: URI): URI | undefined {
    return attempt(() => this.workspace.uriConverter.normalize(uri.trimFragment(), near));
  }

  #moves(uri: URI): boolean {
    const place = this.#placeOf(uri);
    return place !== undefined && !this.move(place).equals(place);
  }

  #revise({ file, tree, element, name, value }: PluginAttribute): string {
    if (LOCATIONS.get(tree.attributeValue(tree.parent[element], 'point')?.trim()) !== name) return value;
    this.#handled.add(withoutSlash(tree.attributeValue(element, 'source')?.trim() ?? ''));
    const [, slash, location, fragment] = /^(\/(?!\/)|)([^#]*)(.*)$/s.exec(value) ?? [];
    if (hasScheme(location)) return this.#respell(file, location) + fragment;
    const place = attempt(() => this.#placeOf(URI.createURI(location).resolve(file)));
    if (!place || this.move(place).equals(place)) return value;
    const bundle = `${this.move(file).trimSegments(1).toString()}/`;
    const moved = this.move(place).toString();
    if (moved.startsWith(bundle))
      return this.move(file).equals(file) ? slash + moved.slice(bundle.length) + fragment : value;
    const declarer = this.workspace.displayName(file);
    throw new PlanRefusal(
      `${declarer} registers ${quote(value)}, which would leave its plug-in. Change that entry first.`,
    );
  }

  /** For a location that has a scheme. */
  #respell(file: URI, location: string): string {
    const written = attempt(() => URI.createURI(location));
    const place = written && this.#placeOf(written, file);
    if (!written || !place || this.move(place).equals(place) || this.isMappedToMoved(written)) return location;
    const spelled = new DocumentPartSpeller(this.workspace.resourceSet, file, this.move).spell(place, location);
    if (spelled.startsWith(`${written.scheme}:`)) return spelled;
    const declarer = this.workspace.displayName(file);
    throw new PlanRefusal(
      `${declarer} names ${quote(location)}, and no such URI would reach the new place. Change that entry first.`,
    );
  }

  #configurationEdit(): DocumentEdit {
    const { configuration, configurationURI: uri, uriConverter } = this.workspace;
    const { text, format } = readDocumentText(uriConverter, uri);
    const json = parseTree(text);
    const changes = Object.entries(configuration.uriMap).flatMap(([key, target]) => {
      const node = json && findNodeAtLocation(json, ['uriMap', key]);
      if (!node || originOf(configuration, 'uriMap', key).source !== 'file') return [];
      this.#handled.add(withoutSlash(key));
      const revised = hasScheme(target) ? this.#respell(uri, target) : this.#movedPath(target);
      return revised === target
        ? []
        : { start: node.offset, end: node.offset + node.length, text: JSON.stringify(revised) };
    });
    return editOf({ uri, format, tree: { narrowText: NarrowText.of(text) } }, changes);
  }

  /** For a path as `emf.config.json` writes it. */
  #movedPath(target: string): string {
    const { root } = this.workspace;
    const path = configuredPath(root, target);
    const moved = this.move(URI.createFileURI(path)).toFileString();
    if (moved === undefined)
      throw new PlanRefusal(`${CONFIGURATION_FILE} cannot name the new place of ${quote(target)}.`);
    if (moved === path) return target;
    const spelled = isAbsolute(target) ? moved : relative(root, moved).replaceAll(sep, '/');
    return /[\\/]$/.test(target) ? `${spelled}/` : spelled;
  }
}

function withoutSlash(text: string): string {
  return text.replace(/\/$/, '');
}
