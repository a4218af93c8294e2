#!/usr/bin/env node
// The command's entry, which runs the bundled `main.ts`.
import { join } from 'node:path';
import { runBundle } from './bytecode.js';

runBundle(join(import.meta.dirname, 'program/main.js'));
