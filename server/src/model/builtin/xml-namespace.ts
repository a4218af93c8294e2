import { XML_NS, XML_TYPE_NS } from '../metamodel.js';
import {
  attribute,
  dataType,
  documentRoot,
  eEnum,
  globalXml,
  identifier,
  unsettable,
  type PackageDeclaration,
} from './declaration.js';

export const XML_NAMESPACE: PackageDeclaration = {
  name: 'namespace',
  nsURI: XML_NS,
  nsPrefix: 'xml',
  plugin: 'org.eclipse.emf.ecore',
  prefix: 'XMLNamespace',
  basePackage: 'org.eclipse.emf.ecore.xml',
  classifiers: () => [
    documentRoot('XMLNamespaceDocumentRoot', [
      attribute('base', 'AnyURI', globalXml('attribute', 'base')),
      attribute('id', 'ID', identifier, globalXml('attribute', 'id')),
      attribute('lang', 'LangType', globalXml('attribute', 'lang')),
      attribute('space', 'SpaceType', unsettable, globalXml('attribute', 'space')),
    ]),
    eEnum('SpaceType', ['default', 'preserve'], { name: 'space_._type' }),
    dataType('LangType', 'java.lang.String', {
      name: 'lang_._type',
      memberTypes: `${XML_TYPE_NS}#language lang_._type_._member_._1`,
    }),
    dataType('LangTypeNull', 'java.lang.String', {
      name: 'lang_._type_._member_._1',
      baseType: `${XML_TYPE_NS}#string`,
      enumeration: '',
    }),
    dataType('SpaceTypeObject', 'org.eclipse.emf.common.util.Enumerator', {
      name: 'space_._type:Object',
      baseType: 'space_._type',
    }),
  ],
};
