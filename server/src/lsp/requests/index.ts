import type { LspFeature } from '../feature.js';
import { serveCodeLenses } from './code-lens.js';
import { serveCompletion } from './completion.js';
import type { Serve } from './context.js';
import * as navigation from './navigation.js';
import { serveOutline } from './outline.js';
import * as reading from './reading.js';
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
];

export const requests: readonly LspFeature[] = SERVED.map((start) => ({ start }));
