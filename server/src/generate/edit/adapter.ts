import type { EObject } from '../../model/e-object.js';
import { classifiersOf, isEcore, literalText, nameOf } from '../../model/ecore-objects.js';
import { memoize } from '../../base/groups.js';
import type { GeneratorAdapter } from '../adapter.js';
import type { Metamodel } from '../metamodel.js';
import { capitalized, identifier, NameScope, wordsOf } from '../names.js';
import { iconOf } from './icon.js';
import { mergeProperties, type Property } from './properties.js';

/** Labels and icons, under the keys and paths where EMF's item providers look for them. */
export function editAdapter(metamodel: Metamodel): GeneratorAdapter {
  const fileNames = NameScope.forFiles();
  const fileNameOf = memoize((name: string) => fileNames.claim(identifier(name)));
  return {
    canGenerate: (object) => isEcore(object, 'EPackage') || isEcore(object, 'EClass'),
    generate(object, { emit, merge }) {
      const name = nameOf(object);
      if (isEcore(object, 'EClass')) return emit(`icons/full/obj16/${fileNameOf(name)}.gif`, iconOf(name));
      const modelName = metamodel.document.roots[0].text('modelName') ?? labelOf(name);
      const properties = [['pluginName', `${modelName} Edit`] as const, ...classifiersOf(object).flatMap(labelsOf)];
      merge('plugin.properties', (text) => mergeProperties(text, properties));
    },
  };
}

function labelOf(name: string): string {
  return wordsOf(name).map(capitalized).join(' ') || name;
}

function labelsOf(classifier: EObject): Property[] {
  const prefix = `_UI_${nameOf(classifier)}`;
  return [
    ...(isEcore(classifier, 'EClass') ? [[`${prefix}_type`, labelOf(nameOf(classifier))] as const] : []),
    ...classifier
      .objects('eStructuralFeatures')
      .map((feature): Property => [`${prefix}_${nameOf(feature)}_feature`, labelOf(nameOf(feature))]),
    ...classifier
      .objects('eLiterals')
      .map((literal): Property => [`${prefix}_${nameOf(literal)}_literal`, literalText(literal) ?? '']),
  ];
}
