import { ECORE_NS, GEN_MODEL_NS } from '../../model/metamodel.js';
import {
  readSignature,
  type ClassDeclaration,
  type ClassifierDeclaration,
  type PackageDeclaration,
} from '../../model/builtin/declaration.js';
import { element, xmiDocument } from './markup.js';

const KINDS_IN_ORDER = ['EEnum', 'EDataType', 'EClass'];

/** The generator model of a built-in package, which other generator models name in `usedGenPackages`. */
export function genModelText({ nsURI, plugin, prefix, basePackage, classifiers }: PackageDeclaration): string {
  const wrappers = [...classifiers()]
    .sort((a, b) => KINDS_IN_ORDER.indexOf(a.kind) - KINDS_IN_ORDER.indexOf(b.kind))
    .flatMap((classifier) => genClassifier(classifier, `${nsURI}#//${classifier.name}`));
  return xmiDocument(
    'genmodel:GenModel',
    { 'xmlns:ecore': ECORE_NS, 'xmlns:genmodel': GEN_MODEL_NS, modelPluginID: plugin, modelName: prefix },
    element('genPackages', { prefix, basePackage, ecorePackage: `${nsURI}#/` }, wrappers),
  );
}

function genClassifier(classifier: ClassifierDeclaration, href: string): string[] {
  switch (classifier.kind) {
    case 'EEnum': {
      const literals = classifier.literals.flatMap(({ name }) =>
        element('genEnumLiterals', { ecoreEnumLiteral: `${href}/${name}` }),
      );
      return element('genEnums', { ecoreEnum: href }, literals);
    }
    case 'EDataType': {
      const parameters = classifier.typeParameters?.flatMap((name) =>
        element('genTypeParameters', { ecoreTypeParameter: `${href}/${name}` }),
      );
      return element('genDataTypes', { ecoreDataType: href }, parameters);
    }
    case 'EClass':
      return element('genClasses', { ecoreClass: href }, [
        ...genFeatures(classifier, href),
        ...genOperations(classifier, href),
      ]);
  }
}

function genFeatures({ features = [] }: ClassDeclaration, classHref: string): string[] {
  return features.flatMap(({ name, isReference }) =>
    element('genFeatures', { ecoreFeature: `ecore:${isReference ? 'EReference' : 'EAttribute'} ${classHref}/${name}` }),
  );
}

function genOperations({ operations = [] }: ClassDeclaration, classHref: string): string[] {
  return operations.map(readSignature).flatMap(({ name, parameters }, index, all) => {
    const namesakes = all.slice(0, index).filter((earlier) => earlier.name === name).length;
    const href = `${classHref}/${name}${namesakes > 0 ? `.${namesakes}` : ''}`;
    const wrappers = parameters.flatMap(({ name }) => element('genParameters', { ecoreParameter: `${href}/${name}` }));
    return element('genOperations', { ecoreOperation: href }, wrappers);
  });
}
