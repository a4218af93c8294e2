// Holds the built-in packages to the models in EMF's own repository, fact by fact.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtinDocument } from '../../server/src/resource/builtin-documents.js';
import { DECLARATIONS, packageOf } from '../../server/src/model/builtin/packages.js';
import { EClass, EEnum } from '../../server/src/model/metamodel.js';
import { URI } from '../../server/src/uri/uri.js';
import { readPlainXml, type PlainElement } from '../support/plain-xml.js';
import { unpackWorkspace } from '../support/shared.js';

const RUNNING_ORDER = ['ecore:EClass', 'ecore:EEnum', 'ecore:EDataType'];
const rank = ({ attributes }: PlainElement) => RUNNING_ORDER.indexOf(attributes['xsi:type']);
const named = (parent: PlainElement, name: string) => parent.children.filter((child) => child.name === name);
const lastStep = (href?: string) => href?.split('/').at(-1);

/** Ecore is named by its namespace in some places and by its file in others. */
const withOneSpelling = (value: string) => value.replace(/\S*[/]Ecore(\.ecore)?#/, 'Ecore#');

/** One line for each element, but for annotations other than ExtendedMetaData. */
function factsOf(element: PlainElement, parentPath = ''): string[] {
  const { name, attributes, children } = element;
  if (name === 'eAnnotations' && !attributes.source.endsWith('/ExtendedMetaData')) return [];
  const path = `${parentPath}/${attributes.name ?? name}`;
  const values = Object.entries(attributes).map(([key, value]) => `${key}=${withOneSpelling(value)}`);
  const below = children.flatMap((child) => factsOf(child, path));
  return [`${path} ${values.sort().join(' ')}`, ...(name === 'eAnnotations' ? below.sort() : below)];
}

/** The fragments of the Ecore elements that a generator model wraps. */
function wrapped({ name, attributes, children }: PlainElement): string[] {
  const own = Object.entries(attributes).filter(([key]) => key.startsWith('ecore'));
  return [...own.map(([key, href]) => `${name} ${key} ${href.split('#')[1]}`), ...children.flatMap(wrapped)];
}

describe("built-in packages beside EMF's models", () => {
  let root: string;
  before(() => {
    root = unpackWorkspace('emf');
  });

  for (const declaration of DECLARATIONS) {
    const read = (extension: string) => {
      const file = join(root, 'plugins', declaration.plugin, 'model', `${declaration.prefix}.${extension}`);
      return [builtinDocument(URI.createFileURI(file))!.text(), readFileSync(file, 'utf8')].map((text) =>
        readPlainXml(text)!,
      );
    };
    const classifiersOf = (ePackage: PlainElement) => named(ePackage, 'eClassifiers').sort((a, b) => rank(a) - rank(b));

    it(`writes the facts of ${declaration.prefix}.ecore`, () => {
      const [ours, theirs] = read('ecore');
      assert.deepEqual(ours.attributes, theirs.attributes);
      assert.deepEqual(
        ours.children.flatMap((each) => factsOf(each)),
        classifiersOf(theirs).flatMap((each) => factsOf(each)),
      );
    });

    it(`builds the types, links and literals of ${declaration.prefix}.ecore`, () => {
      const ours = packageOf(declaration).eClassifiers.map((type) => ({
        name: type.name,
        superType: type instanceof EClass ? type.eSuperTypes[0]?.name : undefined,
        literals: type instanceof EEnum ? type.eLiterals.map(({ literal }) => literal) : [],
        features: (type instanceof EClass ? type.eStructuralFeatures : []).map((feature) => [
          feature.name,
          feature.eType?.name,
          feature.eOpposite?.name,
          feature.upperBound,
          feature.containment,
        ]),
      }));
      const theirs = classifiersOf(read('ecore')[1]).map((type) => ({
        name: type.attributes.name,
        superType: lastStep(type.attributes.eSuperTypes),
        literals: named(type, 'eLiterals').map(({ attributes }) => attributes.literal ?? attributes.name),
        features: named(type, 'eStructuralFeatures').map((feature) => [
          feature.attributes.name,
          lastStep(feature.attributes.eType ?? named(feature, 'eGenericType')[0].attributes.eClassifier),
          lastStep(feature.attributes.eOpposite),
          Number(feature.attributes.upperBound ?? 1),
          feature.attributes.containment === 'true',
        ]),
      }));
      assert.deepEqual(ours, theirs);
    });

    it(`wraps what ${declaration.prefix}.genmodel wraps`, () => {
      const [ours, theirs] = read('genmodel').map((genModel) => {
        const { prefix, basePackage } = named(genModel, 'genPackages')[0].attributes;
        return [genModel.attributes.modelPluginID, prefix, basePackage, ...wrapped(genModel)];
      });
      assert.deepEqual(ours, theirs);
    });
  }
});
