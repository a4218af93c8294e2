// `npm start`: shows what the built server says about the sample workspace.
import { readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Range } from 'vscode-languageserver/node';
import { StdioClient } from './client.js';

const SERVER = join(import.meta.dirname, '../../dist/bin/main.js');
const ROOT = join(import.meta.dirname, '../workspace');
const ROVER = join(ROOT, 'rover/model/rover.xmi');
const SEVERITIES = ['error', 'warning', 'info', 'hint'];

function documentAt(path: string): TextDocument {
  return TextDocument.create(path, 'emf', 0, readFileSync(path, 'utf8'));
}

function show(path: string, { start, end }: Range): void {
  const name = path.startsWith(ROOT) ? relative(ROOT, path) : `${basename(path)} (read-only copy)`;
  const line = readFileSync(path, 'utf8').split(/\r?\n/)[start.line];
  const width = (end.line === start.line ? end.character : line.length) - start.character;
  console.log(`  ${name}:${start.line + 1}:${start.character + 1}`);
  console.log(`  | ${line}\n  | ${' '.repeat(start.character)}${'^'.repeat(width)}`);
}

/** Goes to the definition at the end of `text`, and gives the file in which it lands. */
async function jump(client: StdioClient, title: string, path: string, text: string): Promise<string> {
  const document = documentAt(path);
  const offset = document.getText().indexOf(text);
  const target = offset < 0 ? undefined : await client.definition(path, document.positionAt(offset + text.length - 1));
  if (!target) throw new Error(`There is no definition for '${text}' in ${path}.`);
  console.log(`\n${title}: ${text}`);
  const targetPath = fileURLToPath(target.uri);
  show(targetPath, target.range);
  return targetPath;
}

const client = await StdioClient.start(SERVER, ROOT);
try {
  console.log(`Diagnostics in ${relative(process.cwd(), ROVER)}`);
  for (const { severity = 1, code, message, range } of await client.open(ROVER)) {
    console.log(`\n${SEVERITIES[severity - 1]} ${code}: ${typeof message === 'string' ? message : message.value}`);
    show(ROVER, range);
  }
  await jump(client, 'Across a folder map', ROVER, 'pathmap://SHARED/suppliers.xmi#_Lk40vA');
  const entry = await jump(client, 'Into a jar', ROVER, 'platform:/plugin/org.example.metals/model/alloys.xmi#_D8ur4Q');
  await jump(client, 'Onward inside the jar', entry, 'metals.xmi#_mA13lw');
} finally {
  await client.stop();
}
