import { join } from 'node:path';
import { URIConverter } from '../../../server/src/io/uri-converter.js';
import { URI } from '../../../server/src/uri/uri.js';
import { readConfiguration } from '../../../server/src/workspace/layout/configuration.js';
import { Layout } from '../../../server/src/workspace/layout/layout.js';
import { jar, tempFolder, type Files } from '../../support/temp-folder.js';

export const project = (name: string) => `<projectDescription><name>${name}</name></projectDescription>`;

export const manifest = (id: string, version = '1.0.0') =>
  `Manifest-Version: 1.0\nBundle-SymbolicName: ${id};singleton:=true\nBundle-Version: ${version}\n`;

export const bundleJar = (id: string, version = '1.0.0', files: Files = {}) =>
  jar({ 'META-INF/MANIFEST.MF': manifest(id, version), ...files });

export const ecore = (nsURI: string, content = '') =>
  `<ecore:EPackage xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="p" nsURI="${nsURI}">${content}</ecore:EPackage>`;

export const plugin = (point: string, entries: string) =>
  `<plugin><extension point="org.eclipse.emf.ecore.${point}">${entries}</extension></plugin>`;

export const mapping = (source: string, target: string) =>
  plugin('uri_mapping', `<mapping source="${source}" target="${target}"/>`);

export const generated = (nsURI: string) => plugin('generated_package', `<package uri="${nsURI}" class="p.Package"/>`);

interface Options {
  /** The content of the configuration file. */
  configuration?: object;
  /** The folder to open, if not the top one. */
  root?: string;
  shallow?: boolean;
  converter?: URIConverter;
}

/** Discovers a new folder of the files, or an existing one. Results are spelled from the top folder. */
export function discover(files: Files | string, options: Options = {}) {
  const top = typeof files === 'string' ? files : tempFolder(files);
  const { converter = new URIConverter(), root = '.', shallow } = options;
  const text = JSON.stringify(options.configuration ?? {});
  const { configuration } = readConfiguration(text, undefined, []);
  const layout = new Layout(join(top, root), configuration, converter, shallow);
  const path = (name: string) => join(top, name);
  const uri = (name: string) => URI.createFileURI(path(name));
  const short = (found: URI | undefined) => found?.toString().replace(`${URI.createFileURI(top)}/`, '');
  return {
    layout,
    converter,
    path,
    uri,
    files: layout.files.map((file) => file.slice(top.length + 1).replaceAll('\\', '/')),
    /** The text of the configuration that each problem marks, or the file that it is in. */
    marked: layout.problems.map((problem) => short(problem.uri) ?? text.slice(problem.start, problem.end)),
    normalize: (href: string) => short(converter.normalize(URI.createURI(href))),
    find: (nsURI: string, near?: string) => short(layout.packages.find(nsURI, near ? uri(near) : undefined)?.uri),
  };
}
