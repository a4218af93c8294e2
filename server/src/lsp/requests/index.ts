import type { LspFeature } from '../feature.js';
import { authoring } from './authoring.js';
import { serveCodeLenses } from './code-lens.js';
import { serveCompletion } from './completion.js';
import type { Serve } from './context.js';
import { serveFileRenames } from './file-renames.js';
import { generation } from './generation.js';
import { longValues } from './long-values.js';
import * as navigation from './navigation.js';
import { serveOutline } from './outline.js';
import { preview } from './preview.js';
import { quickFixes } from './quick-fixes.js';
import * as reading from './reading.js';
import { refactoringActions } from './refactoring-actions.js';
import { serveFormatting, serveRename } from './refactoring.js';
import { serveSemanticTokens } from './semantic-tokens.js';
import { serveTypeHierarchy } from './type-hierarchy.js';

const SERVED: readonly Serve[] = [
  navigation.serveDefinitions,
  navigation.serveReferences,
  navigation.serveWorkspaceSymbols,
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
