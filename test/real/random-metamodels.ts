// Draws a small metamodel with instances that use what a change could silently alter: implied types and defaults.
import { E_TYPE, ECORE, XMI } from '../support/fixture.js';

type Pick = <T>(items: T[]) => T;

const range = (count: number) => [...Array(count).keys()];

export function drawMetamodel(pick: Pick) {
  const enums = range(pick([1, 2, 3])).map((e) => ({
    name: `E${e}`,
    literals: range(pick([2, 3, 4])).map((l) => ({ name: `l${l}`, text: pick([`l${l}`, `l${l}`, `text-${l}`]) })),
  }));
  const classes = [];
  for (const c of range(pick([3, 4, 6]))) {
    const superType = pick([undefined, ...classes]);
    classes.push({ name: `C${c}`, superType, isAbstract: c > 0 && pick([false, false, false, true]), features: [] });
  }
  let serial = 0;
  const add = (owner, feature) => owner.features.push({ name: `f${serial++}`, many: pick([false, true]), ...feature });
  add(classes[0], { kind: 'child', type: pick(classes), many: true });
  for (const owner of classes) {
    for (const kind of range(pick([0, 1, 2, 3])).map(() => pick(['child', 'link', 'enum', 'enum', 'number']))) {
      const type = kind === 'enum' ? pick(enums) : kind === 'number' ? undefined : pick(classes);
      const preset = kind === 'enum' ? pick(type.literals).text : kind === 'number' ? '7' : undefined;
      const many = pick([false, false, true]);
      add(owner, { kind, type, many, preset: many ? undefined : pick([undefined, preset]) });
    }
  }
  return { enums, classes };
}

export function ecoreText({ enums, classes }) {
  const feature = ({ name, kind, type, many, preset }) =>
    `    <eStructuralFeatures xsi:type="ecore:${kind === 'child' || kind === 'link' ? 'EReference' : 'EAttribute'}" name="${name}"` +
    `${many ? ' upperBound="-1"' : ''} eType="${type ? `#//${type.name}` : `${E_TYPE}EInt`}"` +
    `${preset ? ` defaultValueLiteral="${preset}"` : ''}${kind === 'child' ? ' containment="true"' : ''}/>`;
  return [
    `<ecore:EPackage ${ECORE} name="m" nsURI="urn:doubled" nsPrefix="m">`,
    '  <eClassifiers xsi:type="ecore:EClass" name="Tagged" abstract="true">',
    `    <eStructuralFeatures xsi:type="ecore:EAttribute" name="testTag" eType="${E_TYPE}EString"/>`,
    '  </eClassifiers>',
    ...classes.flatMap(({ name, superType, isAbstract, features }) => [
      `  <eClassifiers xsi:type="ecore:EClass" name="${name}" abstract="${isAbstract}" eSuperTypes="#//${superType?.name ?? 'Tagged'}">`,
      ...features.map(feature),
      '  </eClassifiers>',
    ]),
    ...enums.flatMap(({ name, literals }) => [
      `  <eClassifiers xsi:type="ecore:EEnum" name="${name}">`,
      ...literals.map(
        ({ name, text }, value) =>
          `    <eLiterals name="${name}" value="${value}"${text === name ? '' : ` literal="${text}"`}/>`,
      ),
      '  </eClassifiers>',
    ]),
    '</ecore:EPackage>\n',
  ].join('\n');
}

const lineage = (eClass) => (eClass ? [...lineage(eClass.superType), eClass] : []);
const featuresOf = (eClass) => lineage(eClass).flatMap(({ features }) => features);

/** The texts of documents that refer to each other, by file name. */
export function drawInstances({ classes }, files: string[], pick: Pick) {
  const objects = [];
  const grow = (eClass, file, path, depth) => {
    const object = { eClass, file, path, tag: `t${objects.length}`, children: [] };
    objects.push(object);
    for (const feature of featuresOf(eClass).filter(({ kind }) => kind === 'child' && depth < 2)) {
      const fitting = classes.filter((each) => !each.isAbstract && lineage(each).includes(feature.type));
      for (const index of range(fitting.length === 0 ? 0 : pick(feature.many ? [0, 1, 2] : [0, 1]))) {
        const step = `${path}/@${feature.name}${feature.many ? `.${index}` : ''}`;
        object.children.push([feature, grow(pick(fitting), file, step, depth + 1)]);
      }
    }
    return object;
  };
  const write = (object, tag, head) => {
    const { eClass, file, children } = object;
    const inner = children.map(([{ name, type }, child]) =>
      write(child, name, child.eClass === type ? '' : ` xsi:type="m:${child.eClass.name}"`),
    );
    let attributes = `${head} testTag="${object.tag}"`;
    for (const { name, kind, type, many } of featuresOf(eClass).filter(
      ({ kind }) => kind !== 'child' && pick([true, false, false]),
    )) {
      const target = kind === 'link' ? pick(objects.filter((each) => lineage(each.eClass).includes(type))) : undefined;
      const value = kind === 'link' ? target?.path : kind === 'enum' ? pick(type.literals).text : '3';
      if (target && target.file !== file)
        inner.push(`<${name} xsi:type="m:${target.eClass.name}" href="${target.file}#${value}"/>`);
      else if (many && kind !== 'link') inner.push(`<${name}>${value}</${name}>`);
      else if (value) attributes += ` ${name}="${value}"`;
    }
    return inner.length === 0 ? `<${tag}${attributes}/>` : `<${tag}${attributes}>\n${inner.join('\n')}\n</${tag}>`;
  };
  const roots = files.map((file) => grow(classes[0], file, '/', 0));
  return Object.fromEntries(
    roots.map((root) => [root.file, `${write(root, 'm:C0', ` ${XMI} xmlns:m="urn:doubled"`)}\n`]),
  );
}
