import assert from 'node:assert/strict';
import { ECORE_DOCUMENTATION } from '../../../server/src/model/builtin/ecore-documentation.js';
import {
  BUILTIN_NAMESPACES,
  builtinPackage,
  ecoreClass,
  ecoreDataType,
} from '../../../server/src/model/builtin/index.js';
import { EClass, ECORE_NS, GEN_MODEL_NS, XML_NS } from '../../../server/src/model/metamodel.js';
import { builtinDocument, builtinTextAt } from '../../../server/src/resource/builtin-documents.js';
import { URI } from '../../../server/src/uri/uri.js';
import { readPlainXml } from '../../support/plain-xml.js';

const builtinText = (nsURI) => builtinTextAt(URI.createURI(nsURI));

describe('built-in packages', () => {
  for (const nsURI of BUILTIN_NAMESPACES) {
    it(`links every feature of ${nsURI}`, () => {
      const classes = builtinPackage(nsURI)!.eClassifiers.filter((each) => each instanceof EClass);
      for (const feature of classes.flatMap((eClass) => eClass.eStructuralFeatures)) {
        assert.equal(feature.eType instanceof EClass, feature.isReference, feature.name);
        assert.equal(feature.eOpposite ? feature.eOpposite.eOpposite : feature, feature, feature.name);
      }
    });

    it(`writes the classifiers of ${nsURI} in order`, () => {
      const written = readPlainXml(builtinText(nsURI))!.children.map(({ attributes }) => attributes.name);
      assert.deepEqual(
        written,
        builtinPackage(nsURI)!.eClassifiers.map(({ name }) => name),
      );
    });
  }

  it('builds a package once, and none for other namespaces', () => {
    assert.equal(ecoreClass('EClass').ePackage, builtinPackage(ECORE_NS));
    assert.equal(builtinPackage('urn:other'), undefined);
    assert.equal(builtinText('urn:other'), undefined);
  });

  it('names what it was asked for in vain', () => {
    assert.throws(() => ecoreClass('EInt'), /no class 'EInt'/);
    assert.throws(() => ecoreDataType('EClass'), /no data type 'EClass'/);
  });

  it('has the attributes of the XML namespace on its document root', () => {
    assert.equal(builtinPackage(XML_NS)!.documentRoot?.getEStructuralFeature('space')?.eType?.name, 'SpaceType');
  });

  it('writes each sentence of documentation on an element that exists', () => {
    const text = builtinText(ECORE_NS);
    assert.equal(text.match(/key="documentation"/g)?.length, Object.keys(ECORE_DOCUMENTATION).length);
  });
});

describe('builtinDocument', () => {
  const documentAt = (uri: string) => builtinDocument(URI.createURI(uri));

  it("stands in for EMF's own files under any prefix", () => {
    for (const prefix of ['platform:/plugin', 'platform:/resource', 'file:/home/work', '../..']) {
      assert.equal(documentAt(`${prefix}/org.eclipse.emf.ecore/model/Ecore.ecore`)?.key, ECORE_NS);
      assert.equal(documentAt(`${prefix}/org.eclipse.emf.codegen.ecore/model/GenModel.ecore`)?.key, GEN_MODEL_NS);
    }
  });

  it('leaves other files alone', () => {
    for (const uri of [
      'Ecore.ecore',
      'mailto:a',
      '/mine/model/Ecore.ecore',
      '/org.eclipse.emf.ecore/model/GenModel.ecore',
    ]) {
      assert.equal(documentAt(uri), undefined, uri);
    }
  });

  it('derives a generator model that names its elements by namespace', () => {
    const document = documentAt('../../org.eclipse.emf.ecore/model/Ecore.genmodel')!;
    assert.equal(document.key, 'platform:/plugin/org.eclipse.emf.ecore/model/Ecore.genmodel');
    assert.deepEqual(
      { ...readPlainXml(document.text())!.children[0].attributes },
      { prefix: 'Ecore', basePackage: 'org.eclipse.emf', ecorePackage: `${ECORE_NS}#/` },
    );
    assert.ok(document.text().includes(`ecoreParameter="${ECORE_NS}#//EObject/eGet.1/resolve"`));
  });
});
