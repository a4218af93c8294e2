import type { LspFeature } from '../feature.js';
import type { Task } from '../task.js';
import { authoring } from './authoring.js';
import { LENS, LENSES, serveCodeLenses } from './code-lens.js';
import { serveCompletion } from './completion.js';
import type { Serve } from './context.js';
import { AFTER_MOVES, BEFORE_MOVES, serveFileRenames } from './file-renames.js';
import { generation, WRITE_FILES, WRITE_GRAPH } from './generation.js';
import { longValues } from './long-values.js';
import * as navigation from './navigation.js';
import { serveOutline } from './outline.js';
import { DRAW, preview } from './preview.js';
import { FIXES, quickFixes } from './quick-fixes.js';
import * as reading from './reading.js';
import { PLAN_ACTION, refactoringActions, RESOLVE_ACTION } from './refactoring-actions.js';
import { RENAME, serveFormatting, serveRename } from './refactoring.js';
import { serveSemanticTokens } from './semantic-tokens.js';
import { serveTypeHierarchy, SUBTYPES } from './type-hierarchy.js';

const SERVED: readonly Serve[] = [
  navigation.serveDefinitions,
  navigation.serveSearches,
  reading.serveHover,
  reading.serveInlayHints,
  reading.serveLinks,
  reading.serveFolding,
  reading.serveSelections,
  reading.serveLinkedEditing,
  reading.serveHighlights,
  serveOutline,
  serveSemanticTokens,
  serveCodeLenses,
  serveTypeHierarchy,
  serveCompletion,
  serveRename,
  serveFileRenames,
  serveFormatting,
];

export const requests: readonly LspFeature[] = [
  ...SERVED.map((start) => ({ start })),
  quickFixes,
  refactoringActions,
  authoring,
  longValues,
  generation,
  preview,
];

/** What the handlers have a worker do. */
export const TASKS: readonly Task[] = [
  navigation.REFERENCES,
  navigation.IMPLEMENTATIONS,
  navigation.SYMBOLS,
  LENSES,
  LENS,
  SUBTYPES,
  RENAME,
  BEFORE_MOVES,
  AFTER_MOVES,
  FIXES,
  PLAN_ACTION,
  RESOLVE_ACTION,
  WRITE_FILES,
  WRITE_GRAPH,
  DRAW,
];
