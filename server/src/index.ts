// The library. Each name here is a promise to programs that use it.
export { CommandStack, type CommandStackEvent } from './edit/command-stack.js';
export { RollbackError } from './edit/command-steps.js';
export {
  Command,
  CommandError,
  CompoundCommand,
  UnexecutableCommand,
  type CompoundCommandOptions,
} from './edit/command.js';
export { copy } from './edit/copy.js';
export { equals } from './edit/equals.js';
export {
  AddCommand,
  DeleteCommand,
  MoveCommand,
  RemoveCommand,
  SetCommand,
  SetIdCommand,
} from './edit/model-commands.js';
export { usagesOf, type Usage } from './edit/usages.js';
export type { GeneratorAdapter, GeneratorContext, GeneratorDiagnostic } from './generate/adapter.js';
export { generate } from './generate/generate.js';
export type { GeneratedFile, GenerateOptions, GenerationResult } from './generate/request.js';
export { isView, objectOf, viewOf, type ViewClass } from './generate/typescript/view.js';
export { AesGcmCipher, type Cipher } from './io/encodings/cipher.js';
export type { ContentDescription, ContentHandler } from './io/content-handler.js';
export { IOError } from './io/io-error.js';
export type { Limits } from './io/limits.js';
export type { ReadTextOptions, WriteTextOptions } from './io/encodings/stored-text.js';
export type { DecodedText, TextFormat } from './io/encodings/text-codec.js';
export { URIConverter, type URIConverterOptions } from './io/uri-converter.js';
export type { SettableAttributes, URIAttributes, URIHandler } from './io/uri-handler.js';
export type { HistoryEntry } from './io/changes/history.js';
export {
  WorkspaceFiles,
  type ChangeOptions,
  type FileChange,
  type RestoreOptions,
} from './io/changes/workspace-files.js';
export { EObject, type FeatureMapEntry, type Setting, type Value } from './model/e-object.js';
export type { DataValue } from './model/literals/index.js';
export {
  EClass,
  EClassifier,
  EDataType,
  EEnum,
  EPackage,
  EStructuralFeature,
  type EEnumLiteral,
} from './model/metamodel.js';
export type { PackageRegistry } from './model/package-registry.js';
export { PlanRefusal } from './refactor/edit-plan.js';
export {
  moveFile,
  renameElement,
  type RefactorOptions,
  type RefactorResult,
  type RenameOptions,
} from './refactor/on-disk.js';
export type { Diagnostic, RelatedPlace, Severity } from './resource/diagnostic.js';
export type { Notification } from './model/change/notification.js';
export type { ResourceFactory, ResourceFactoryRegistry } from './resource/resource-factory-registry.js';
export { ResourceSet } from './resource/resource-set.js';
export { Resource, type LoadOptions, type SaveOptions } from './resource/resource.js';
export { WriteError } from './resource/write/write-error.js';
export type { URIMap } from './uri/uri-map.js';
export { URI } from './uri/uri.js';
export { validate } from './validation/validate-resource.js';
export { Workspace } from './workspace/workspace.js';
export type { Position, Range } from './xml/line-index.js';
