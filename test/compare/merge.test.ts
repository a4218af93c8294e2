import assert from 'node:assert/strict';
import { MergeRefusal, mergeTexts } from '../../server/src/compare/merge/merge.js';
import { XMI } from '../support/fixture.js';
import {
  archi,
  assertConflict,
  assertMerges,
  bare,
  bpmn,
  ecore,
  keeping,
  known,
  lines,
  merge,
  pot,
  shop,
} from './support.js';

/** The base, ours, theirs and the result, of one template. */
const four = (make, ...values) => {
  const [base, ours, theirs, merged] = values.map((value) => (Array.isArray(value) ? make(...value) : make(value)));
  return { base, ours, theirs, merged };
};
const pots = (names) => shop(...[...names].map((name) => pot(name)));
const eClass = (name, rest = '', ...body) => {
  const tag = `  <eClassifiers xsi:type="ecore:EClass" name="${name}"${rest && ` ${rest}`}`;
  return body.length > 0 ? [`${tag}>`, ...body, '  </eClassifiers>'] : `${tag}/>`;
};
const feature = (name, rest = '') => `    <eStructuralFeatures xsi:type="ecore:EReference" name="${name}"${rest}/>`;
/** A document without a metamodel. */
const tree = (...body) => lines(`<t:Tree ${XMI} xmlns:t="urn:t">`, ...body, '</t:Tree>');
const node = (id, rest = '', ...body) =>
  body.length > 0 ? [`<nodes xmi:id="${id}"${rest}>`, ...body.flat(), '</nodes>'] : `<nodes xmi:id="${id}"${rest}/>`;

describe('merging values', () => {
  const one = (rest) => shop(pot('a', rest));

  it('takes each attribute from the side that changed it', () => {
    assertMerges(four(one, 'stock="1" tags="x"', 'stock="2" tags="x"', 'stock="1"', 'stock="2"'));
  });

  it('takes the same edit on both sides once', () => {
    const same = shop(pot('a', 'stock="2"'), pot('new'));
    assertMerges({ base: one('stock="1"'), ours: same, theirs: same, merged: same });
  });

  it('takes the same rename once, though one side hides it in a new order', () => {
    const make = (...names) => shop(...names.map((name) => pot(name, 'stock="1"')));
    assertMerges(four(make, ['old', 'a', 'b'], ['fresh', 'a', 'b'], ['a', 'b', 'fresh'], ['a', 'b', 'fresh']));
  });

  it('keeps quotes, spacing and comments as each side has them', () => {
    const make = (comment, stock, tags) =>
      shop(comment, `<items  xsi:type='shop:Pot'\n\tstock='${stock}' tags="${tags}" />`);
    assertMerges(four(make, ['<!--a-->', 1, 'x'], ['<!--b-->', 2, 'x'], ['<!--a-->', 1, 'y'], ['<!--b-->', 2, 'y']));
  });

  it('escapes a value for the quotes of the other side', () => {
    assertMerges(four(one, 'tags="x"', "tags='x'", `tags="it's"`, "tags='it&apos;s'"));
  });

  it('marks only the line of two values for one feature, and merges the rest', () => {
    const make = (a, b) => shop(pot('a', `stock="${a}"`), pot('b', `stock="${b}"`));
    assert.deepEqual(merge(make(1, 1), make(2, 1), make(3, 4)), {
      text: shop(
        '<<<<<<< ours',
        pot('a', 'stock="2"'),
        '=======',
        pot('a', 'stock="3"'),
        '>>>>>>> theirs',
        pot('b', 'stock="4"'),
      ),
      conflicts: ["Pot 'a': stock is '2' in ours and '3' in theirs."],
    });
  });

  it('merges a value of several lines line by line', () => {
    const inAttribute = (text) => tree(node('a', ` text="${[...text].join('&#xA;')}"`));
    const inElement = (text) => tree(`<body>${[...text].join('\n')}</body>`);
    for (const make of [inAttribute, inElement]) {
      assertMerges({ ...four(make, 'abc', 'Abc', 'abcd', 'Abcd'), load: bare });
      assertConflict(/same lines/, { ...four(make, 'abc', 'Abc', 'XbC'), forUs: make('AbC'), load: bare });
    }
  });

  it('adds up lists of values, unless one was replaced', () => {
    const tags = (words) => one(`tags="${words}"`);
    assertMerges(four(tags, 'a b', 'b', 'a b c', 'b c'));
    assertConflict(/tags is '3 2' in ours/, four(tags, '1 2', '3 2', '4 2'));
  });

  it('takes another spelling of a value for no change', () => {
    const make = (text) => tree(node('a', ` text="${text}"`), `<body>${text}</body>`);
    assertMerges({ ...four(make, 'a > b', 'a &gt; b', 'a > c', 'a > c'), load: bare });
  });

  it('follows a side that converts the line ends', () => {
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    assertMerges({ base: pots('a'), ours: crlf(pots('a')), theirs: pots('ab'), merged: crlf(pots('ab')) });
  });

  it('lets only one side change text that has elements in it', () => {
    const make = (text) => tree(`<p>${text}</p>`);
    assertConflict(/has elements in it/, { ...four(make, 'a <b/> c', 'a <i/> <b/> c', 'a <u/> <b/> c'), load: bare });
  });
});

describe('merging lists', () => {
  for (const load of [known, bare]) {
    const title = load === known ? 'with a metamodel' : 'without one';
    it(`adds, removes and reorders children, ${title}`, () => {
      assertMerges({ ...four(pots, 'ab', 'abx', 'aby', 'abxy'), swapped: pots('abyx'), load });
      assertMerges({ ...four(pots, 'abcd', 'dabc', 'acdx', 'dacx'), load });
      assertMerges({ ...four(pots, 'abcde', 'bacde', 'abced', 'baced'), load });
      assertMerges({ ...four(pots, 'ab', 'axsb', 'asyb', 'axsyb'), load });
    });
  }

  it('conflicts on two different moves, and on moves that contradict each other', () => {
    assertConflict(/Pot 'c'.* different places/, four(pots, 'abcde', 'cabde', 'abdec'));
    assertConflict(/different places/, four(pots, 'abc', 'bac', 'acb'));
  });

  it('keeps the children of one feature together', () => {
    const [shelf, other] = ['  <shelves label="s"/>', '  <shelves label="t"/>'];
    assertMerges(
      four(
        shop,
        [pot('a'), shelf],
        [pot('a'), other, shelf],
        [pot('a'), pot('b'), shelf],
        [pot('a'), pot('b'), other, shelf],
      ),
    );
  });

  it('opens and closes a parent as its children come and go', () => {
    const make = (rest, ...names) => ecore(eClass('A', rest, ...names.map((name) => feature(name))));
    assertMerges(four(make, ['', 'a', 'b'], ['', 'a'], ['', 'b'], ['']));
    assertMerges(four(make, [''], ['abstract="true"'], ['', 'a'], ['abstract="true"', 'a']));
  });

  it('adds up lists of references by their targets', () => {
    const make = (names, ...targets) =>
      shop(
        pot('user', `related="${targets.map((name) => `//@items.${names.indexOf(name) + 1}`).join(' ')}"`),
        ...[...names].map((name) => pot(name)),
      );
    assertMerges(four(make, ['abc', 'a', 'b'], ['xabc', 'b'], ['abc', 'a', 'b', 'c'], ['xabc', 'b', 'c']));
  });

  it('takes a feature for single-valued if nothing shows otherwise', () => {
    const make = (to) => tree(node('a', ` to="${to}"`), node('b'), node('c'), node('d'));
    assertConflict(/to is nodes 'c' in ours and nodes 'd' in theirs/, { ...four(make, '#b', '#c', '#d'), load: bare });
    const styled = (style) => tree(node('a', '', `<style xmi:id="${style}"/>`));
    assertConflict(/another element into 'style'/, { ...four(styled, 's', 't', 'u'), load: bare });
  });

  it('conflicts on two elements for a single-valued feature, in either form', () => {
    const typed = (rest, ...body) =>
      ecore(
        eClass(
          'A',
          '',
          `<eOperations name="o"${rest}${body.length ? '>' : '/>'}`,
          ...body,
          ...(body.length ? ['</eOperations>'] : []),
        ),
        eClass('B'),
      );
    const generic = (name) => ['', `<eGenericType eClassifier="#//${name}"/>`];
    assertConflict(/holds only one/, four(typed, '', generic('A'), generic('B')));
    assertConflict(/one in an attribute and one in elements/, four(typed, '', ' eType="#//A"', generic('B')));
  });

  it('adds up the details of an annotation that both sides added, unless they contradict each other', () => {
    const make = (...details) =>
      ecore(
        details.length === 0
          ? eClass('A')
          : eClass(
              'A',
              '',
              '<eAnnotations source="doc">',
              ...details.map((each) => `<details ${each}/>`),
              '</eAnnotations>',
            ),
      );
    const [a, b, otherA] = ['key="a" value="1"', 'key="b" value="2"', 'key="a" value="3"'];
    assertMerges({ ...four(make, [], [a], [b], [a, b]), swapped: make(b, a) });
    assertMerges(four(make, [], [a], [a, b], [a, b]));
    assertConflict(/'a': both sides added it/, four(make, [], [a], [otherA]));
    const { base, ours, theirs } = four(make, [], [a], [b]);
    const linked = theirs.replace('source="doc"', '$& references="#//A"');
    assertConflict(/'doc': both sides added it/, { base, ours, theirs: linked });
  });

  it('adds up the extensions of a BPMN element that had none, unless two have one tag', () => {
    const make = (...tags) =>
      bpmn(
        '<b:task id="t">',
        ...(tags.length === 0
          ? []
          : ['<b:extensionElements>', ...tags.map((tag) => `<${tag} xmlns:c="urn:c"/>`), '</b:extensionElements>']),
        '</b:task>',
      );
    assertMerges({ ...four(make, [], ['c:a'], ['c:b'], ['c:a', 'c:b']), swapped: make('c:b', 'c:a'), load: bare });
    assertConflict(/another element into 'c:a'/, { ...four(make, [], ['c:a v="1"'], ['c:a v="2"']), load: bare });
  });

  describe('conflicts when supertypes would form a cycle', () => {
    const plain = (name, ...types) => eClass(name, types.length ? `eSuperTypes="#//${types.join(' #//')}"` : '');
    const generic = (name, ...types) =>
      eClass(name, '', ...types.map((type) => `    <eGenericSuperTypes eClassifier="#//${type}"/>`));
    const general = (name, ...types) => [
      `<packagedElement xmi:type="uml:Class" xmi:id="${name}">`,
      ...types.map((type) => `<generalization xmi:id="${name}${type}" general="${type}"/>`),
      '</packagedElement>',
    ];
    const uml = (...all) =>
      lines(`<uml:Model ${XMI} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML">`, ...all, '</uml:Model>');
    const cycle = /would make it inherit from itself/;

    for (const [form, root, type] of [
      ['plain ones', ecore, plain],
      ['generic ones', ecore, generic],
      ['in UML', uml, general],
    ] as const) {
      const make = (text) => root(...text.split(' ').map((letters) => type(...letters)));
      it(form, () => {
        assertConflict(cycle, { ...four(make, 'A B', 'AB B', 'A BA'), load: bare });
        assertConflict(cycle, { ...four(make, 'A BC C', 'AB BC C', 'A BC CA'), load: bare });
        assertMerges({ ...four(make, 'A B C', 'AB B C', 'A BC C', 'AB BC C'), load: bare });
        // A cycle that one side has by itself is not the merge's doing.
        assertMerges({ ...four(make, 'A B C', 'AB BA C', 'A B CA', 'AB BA CA'), load: bare });
      });
    }

    it('also through a new class, and where a side has renamed one', () => {
      const make = (text) => ecore(...text.split(' ').map((letters) => plain(...letters)));
      assertConflict(cycle, { ...four(make, 'A B', 'AB B', 'A BC CA'), forUs: make('AB B CA') });
      const named = (text) => make(text).replace(/(name="[BR]")/, '$1 instanceClassName="b" abstract="true"');
      assertConflict(cycle, { ...four(named, 'A B', 'A RA', 'AB B'), forThem: named('AR R') });
    });
  });

  it('conflicts when two siblings would get one name', () => {
    const make = (...classes) => ecore(...classes.map((each) => eClass(...each)));
    assertConflict(
      /EClass 'B': both sides added it/,
      four(make, [['A']], [['A'], ['B', 'abstract="true"']], [['A'], ['B']]),
    );
    const [ours, theirs] = [make(['Order'], ['Z']), make(['Orders'], ['Z'], ['Order2'])];
    assertConflict(/gave the name 'Order2'/, {
      base: theirs.replace(/.*Order2.*\n/, ''),
      ours: ours.replace('Order', 'Order2'),
      theirs,
    });
  });
});

describe('a reference that one side wrote', () => {
  for (const load of [known, bare]) {
    it(`follows what the other side renumbered, ${load === known ? 'with a metamodel' : 'without one'}`, () => {
      const make = (names, target) =>
        shop(
          ...[...names].map((name) =>
            pot(name, name === 'a' && target ? `related="//@items.${names.indexOf(target)}"` : ''),
          ),
        );
      assertMerges({ ...four(make, ['abc'], ['axbc'], ['abc', 'c'], ['axbc', 'c']), load });
      // The text of our reference is the base's, but its target is new.
      assertMerges({ ...four(make, ['abc', 'b'], ['axbc', 'x'], ['yabc', 'b'], ['yaxbc', 'x']), load });
    });
  }

  it('conflicts with another new target, though both have the text of the base', () => {
    const make = (...names) => tree(...names.map((name) => `<nodes name="${name}"/>`), '<link to="//@nodes.0"/>');
    const { text, conflicts } = merge(make('a'), make('x', 'a'), make('y', 'a'), bare);
    assert.deepEqual(conflicts, ["link: to is nodes 'x' in ours and nodes 'y' in theirs."]);
    assert.deepEqual(
      [keeping('ours', text), keeping('theirs', text)],
      [make('x', 'y', 'a'), make('x', 'y', 'a').replace('nodes.0', 'nodes.1')],
    );
  });

  it('follows a rename, also of a container and a key', () => {
    const make = (name, to) =>
      ecore(eClass(name, '', feature('f')), eClass('User', '', feature('g', to ? ` eOpposite="#//${name}/f"` : '')));
    assertMerges(four(make, ['Order'], ['Sale'], ['Order', true], ['Sale', true]));
    const keyed = (label, refers) =>
      shop(
        `<shelves label="${label}" floor="1"/>`,
        `<clerks badge="c"${refers ? ` shelves="//@shelves[label='${label}',floor='1']"` : ''}/>`,
      );
    assertMerges(four(keyed, ['top'], ['low'], ['top', true], ['low', true]));
  });

  it('follows a move to another container, which keeps the other side’s change', () => {
    const make = (home, isChanged) => {
      const own = (name) => (name === home ? [feature('f', isChanged ? ' upperBound="-1"' : '')] : []);
      return ecore(
        eClass('A', '', feature('a'), ...own('A')),
        eClass('B', '', feature('b', isChanged ? ` eOpposite="#//${home}/f"` : ''), ...own('B')),
      );
    };
    assertMerges(four(make, ['A'], ['B'], ['A', true], ['B', true]));
  });

  it('gets a new step only if the texts show whether that takes an index', () => {
    const make = (isMoved, to, other = '') => {
      const target = '<nodes name="target" size="1"/>';
      return tree(`<link${to && ` to="${to}"`}${other}/>`, isMoved ? `<box>${target}</box>` : [target, '<box></box>']);
    };
    const texts = (other) =>
      four(make, [false, '', other], [true, '', other], [false, '//@nodes.0', other], [true, '//@box/@nodes.0', other]);
    assertMerges({ ...texts(' box="//@box"'), load: bare });
    const { base, ours, theirs } = texts('');
    assert.match(merge(base, ours, theirs, bare).conflicts.join(), /would no longer lead to nodes 'target'/);
  });

  it('follows an element that is known only by a value that no other has', () => {
    const make = (name, size, to = '') =>
      tree(
        `<nodes code="a"${to}/>`,
        ...[...'bcd'].map((code) => `<nodes code="${code}"/>`),
        `<nodes code="e" name="${name}" size="${size}"/>`,
      );
    const to = ' to="//@nodes.4"';
    assertMerges({ ...four(make, ['old', 1], ['fresh', 2], ['old', 1, to], ['fresh', 2, to]), load: bare });
  });

  it('follows a changed ID', () => {
    const make = (id, to) =>
      tree(`<nodes id="${id}" name="first" size="3"/>`, `<nodes id="other"${to ? ` to="#${id}"` : ''}/>`);
    assertMerges({ ...four(make, ['one'], ['uno'], ['one', true], ['uno', true]), load: bare });
  });

  it('follows the root into the wrapper that a second root brings', () => {
    const root = (rest, to) => [`<t:Tree${rest} name="r">`, '<nodes name="a"/>', `<nodes name="b"${to}/>`, '</t:Tree>'];
    const namespaces = ` ${XMI} xmlns:t="urn:t"`;
    const wrapped = (to) => lines(`<xmi:XMI${namespaces}>`, '<t:Note/>', root('', to), '</xmi:XMI>');
    const [base, theirs] = ['', ' to="//@nodes.0"'].map((to) => lines(root(namespaces, to)));
    assertMerges({ base, ours: wrapped(''), theirs, merged: wrapped(' to="/1/@nodes.0"'), load: bare });
  });

  it('tells nameless elements apart by their targets', () => {
    const make = (names, ...links) =>
      tree(
        ...[...names].map((name) => `<nodes name="${name}"/>`),
        ...links.map(([to, rest = '']) => `<links to="//@nodes.${names.indexOf(to)}"${rest}/>`),
      );
    const heavy = ['b', ' weight="2"'];
    assertMerges({
      ...four(make, ['abc', 'a', 'b', 'c'], ['xabc', 'b', 'c'], ['abc', 'a', heavy, 'c'], ['xabc', heavy, 'c']),
      load: bare,
    });
    // Both add the same text, each for a node of its own.
    const swapped = make('ayx', 'a', 'y', 'x');
    assertMerges({
      ...four(make, ['a', 'a'], ['ax', 'a', 'x'], ['ay', 'a', 'y'], ['axy', 'a', 'x', 'y']),
      swapped,
      load: bare,
    });
  });
});

describe('a deletion', () => {
  const base = tree(node('a', '', node('b')), node('c'));
  const ours = tree(node('c'));
  const against = (message, theirs, rest = {}) => assertConflict(message, { base, ours, theirs, load: bare, ...rest });

  it('conflicts with a change, a child and a move', () => {
    against(/ours deleted it, and theirs changed/, tree(node('a', '', node('b', ' x="1"')), node('c')));
    against(/theirs added to/, tree(node('a', '', node('b'), node('new')), node('c')));
    against(/theirs moved something into/, tree(node('a', '', node('b'), node('c'))));
    against(/theirs moved/, tree(node('a'), node('c', '', node('b'))), { forThem: tree(node('c', '', node('b'))) });
  });

  it('conflicts with a new reference, in an attribute or an element', () => {
    against(/refer to/, tree(node('a', '', node('b')), node('c', ' to="#b"')));
    against(/refer to/, tree(node('a', '', node('b')), node('c', '', '<to href="#b"/>')));
    against(/refer to/, tree(node('a', '', node('b')), node('c', '', '<to href="a.xmi#b"/>')));
  });

  it('conflicts with a new mention of a long ID', () => {
    const id = '6a1e5bd2-0c1f-4b57-9d55-7e1f0a3c9b42';
    against(/mention/, tree(node(id), node('c', ` text="see link://${id}"`)), { base: tree(node(id), node('c')) });
  });

  it('is marked from the start of the element, though its neighbour starts alike', () => {
    const wrapped = (id, rest = '') => ['<nodes kind="k"', `    xmi:id="${id}"${rest}/>`];
    const { text } = merge(
      tree(wrapped('a'), wrapped('b')),
      tree(wrapped('b')),
      tree(wrapped('a', ' x="1"'), wrapped('b')),
      bare,
    );
    assert.equal(text, tree('<<<<<<< ours', '=======', wrapped('a', ' x="1"'), '>>>>>>> theirs', wrapped('b')));
  });

  it('agrees with a deletion of less', () => {
    assertMerges({ base, ours, theirs: tree(node('a'), node('c')), merged: ours, load: bare });
  });

  it('is not taken for a change when a stranger takes the place', () => {
    const make = (second, to = '') => shop(pot('a', to), second);
    const old = pot('b', 'stock="1" tags="x"');
    const { text, conflicts } = merge(make(old), make(pot('stranger')), make(old, 'related="//@items.1"'));
    assert.deepEqual(conflicts, ["Pot 'b': ours deleted it, and theirs made Pot 'a' refer to it."]);
    assert.equal(keeping('theirs', text), shop(pot('a', 'related="//@items.2"'), pot('stranger'), old));
  });

  it('agrees with the same deletion, though a stranger takes the place on one side', () => {
    const [a, old, stranger] = [pot('a'), pot('b', 'stock="1"'), pot('stranger')];
    assertMerges(four(shop, [a, old], [a], [a, stranger], [a, stranger]));
  });

  it('conflicts when each side may have rewritten the element', () => {
    const make = (name, stock) => shop(pot('a'), pot(name, `stock="${stock}"`));
    assertConflict(/changed or replaced/, four(make, ['b', 1], ['x', 2], ['y', 3]));
  });
});

describe('merging moves', () => {
  const conflict = (message, base, ours, theirs) =>
    assertConflict(message, { base: tree(...base), ours: tree(...ours), theirs: tree(...theirs), load: bare });

  it('conflicts on two places for one element, old or new', () => {
    const [inA, inB] = [
      [node('a', '', node('x')), node('b')],
      [node('a'), node('b', '', node('x'))],
    ];
    conflict(/ours moved it to/, [node('a'), node('b'), node('x')], inA, inB);
    conflict(/ours added it to/, [node('a'), node('b')], inA, inB);
  });

  it('conflicts on a cycle', () => {
    conflict(/inside itself/, [node('a'), node('b')], [node('a', '', node('b'))], [node('b', '', node('a'))]);
  });
});

describe('merging namespaces', () => {
  const make = (prefixes, ...body) => {
    const declared = [...prefixes].map((prefix) => ` xmlns:${prefix}="urn:${prefix}"`).join('');
    const locations = [...prefixes].map((prefix) => `urn:${prefix} ${prefix}.ecore`).join(' ');
    const elements = body.map((prefix) => `<nodes xsi:type="${prefix[0]}:Node" name="${prefix}"/>`);
    return lines(`<t:Tree ${XMI}${declared} xsi:schemaLocation="${locations}">`, elements, '</t:Tree>');
  };

  it('declares what either side has added', () => {
    const swapped = make('tba', 't', 'b', 'a');
    assertMerges({
      ...four(make, ['t', 't'], ['ta', 't', 'a'], ['tb', 't', 'b'], ['tab', 't', 'a', 'b']),
      swapped,
      load: bare,
    });
  });

  it('keeps a declaration that one side dropped only while the other uses it', () => {
    assertMerges({
      ...four(make, ['ta', 'a', 't'], ['t', 't'], ['ta', 'a', 't', 'a2'], ['ta', 't', 'a2']),
      load: bare,
    });
    assertMerges({ ...four(make, ['ta', 'a', 't'], ['t', 't'], ['ta', 'a', 't', 't2'], ['t', 't', 't2']), load: bare });
  });
});

describe('merging prefixes', () => {
  /** Each element is a prefix, its namespace and its class. */
  const make = (...elements) => {
    const declared = new Set(
      elements.filter(([prefix]) => prefix !== 't').map(([prefix, namespace]) => ` xmlns:${prefix}="${namespace}"`),
    );
    const body = elements.map(([prefix, , name]) => `<nodes xsi:type="${prefix}:${name}" name="${name}"/>`);
    return lines(`<t:Tree ${XMI} xmlns:t="urn:t"${[...declared].join('')}>`, body, '</t:Tree>');
  };
  const merges = (base, ours, theirs, merged) =>
    assert.deepEqual(merge(make(...base), make(...ours), make(...theirs), bare), {
      text: make(...merged),
      conflicts: [],
    });
  const [a, more] = [
    ['p', 'urn:a', 'A'],
    ['p', 'urn:a', 'More'],
  ];

  it('keeps the namespace of an element when the other side gives its prefix away', () => {
    const ours = [
      ['p', 'urn:b', 'B'],
      ['p_1', 'urn:a', 'A'],
    ];
    merges([a], ours, [a, more], [...ours, ['p_1', 'urn:a', 'More']]);
  });

  it('numbers a prefix that each side has given to another namespace', () => {
    const old = ['t', 'urn:t', 'Old'];
    merges([old], [old, a], [old, ['p', 'urn:b', 'B']], [old, a, ['p_1', 'urn:b', 'B']]);
  });

  it('takes an element along to a renamed namespace', () => {
    merges(
      [a],
      [['p', 'urn:new', 'A']],
      [a, more],
      [
        ['p', 'urn:new', 'A'],
        ['p', 'urn:new', 'More'],
      ],
    );
  });
});

describe('what a tool’s dialect settles', () => {
  const rooted = (tag, namespace, rest, ...body) =>
    lines(`<t:${tag} ${XMI} xmlns:t="${namespace}"${rest}>`, ...body, `</t:${tag}>`);

  it('takes the later of two stamps', () => {
    const sirius = (version) => rooted('DAnalysis', 'http://www.eclipse.org/sirius/1.1.0', ` version="${version}"`);
    assertMerges({ ...four(sirius, '8.0', '10.1', '9.2', '10.1'), load: bare });
    const capella = (version) =>
      `<!--Capella_Version_${version}-->\n${rooted('Project', 'http://www.polarsys.org/capella/core/modeller/6.0.0', '')}`;
    assertMerges({ ...four(capella, '6.0.0', '6.1.0', '6.0.2', '6.1.0'), load: bare });
  });

  it('knows lists, and which of them have no order', () => {
    const uml = (ids) =>
      rooted(
        'Model',
        'http://www.eclipse.org/uml2/5.0.0/UML',
        '',
        ...[...ids].map((id) => `<packagedElement xmi:id="${id}"/>`),
      );
    assertMerges({ ...four(uml, '', 'a', 'b', 'ab'), swapped: uml('ba'), load: bare });
    assert.deepEqual(merge(uml('abcde'), uml('cabde'), uml('abdec'), bare), { text: uml('cabde'), conflicts: [] });
  });
});

describe('a name that a sibling has taken over', () => {
  const item = (name) => eClass(name, '', feature('price'), feature('weight'));
  const cart = (target, superType) =>
    eClass('Cart', superType && `eSuperTypes="#//${superType}"`, feature('holds', ` eType="#//${target}"`));
  const [base, theirs] = [ecore(item('Item'), cart('Item', '')), ecore(item('Item'), cart('Item', 'Item'))];

  it('does not draw the other side’s reference away from the renamed class', () => {
    const renamed = (superType) => ecore(item('Ware'), cart('Ware', superType), eClass('Item'));
    assertMerges({ base, ours: renamed(''), theirs, merged: renamed('Ware') });
  });

  it('is not seen where the features have moved to a new superclass', () => {
    const pulled = (superType) => ecore(item('Ware'), eClass('Item', 'eSuperTypes="#//Ware"'), cart('Item', superType));
    assertMerges({ base, ours: pulled(''), theirs, merged: pulled('Item') });
  });
});

describe('merging BPMN and Archi', () => {
  const task = (tag, ...inner) => [`<b:${tag} id="pay">`, ...inner, `</b:${tag}>`];
  const end = (tag, id) => `<b:${tag}>${id}</b:${tag}>`;
  const flows = ['<b:sequenceFlow id="f"/>', '<b:sequenceFlow id="g"/>'];
  const make = (...parts) => bpmn(task(...parts), flows);
  const [out, other, note] = [end('outgoing', 'f'), end('outgoing', 'g'), end('documentation', 'By card')];

  it('puts children in the order of the schema', () => {
    const first = [note, end('incoming', 'g')];
    assertMerges({ ...four(make, 'task', ['task', out], ['task', ...first], ['task', ...first, out]), load: bare });
  });

  it('knows a list under any prefix', () => {
    const texts = four(make, 'task', ['task', out], ['task', other], ['task', out, other]);
    assertMerges({ ...texts, swapped: make('task', other, out), load: bare });
  });

  it('keeps what every class has when the other side changes the class', () => {
    assertMerges({ ...four(make, 'task', 'userTask', ['task', out], ['userTask', out]), load: bare });
    const element = (type, ...inner) => archi(`<element xsi:type="archimate:${type}" id="e">`, inner, '</element>');
    const text = '<documentation>Spare</documentation>';
    assertMerges({ ...four(element, 'Node', 'Device', ['Node', text], ['Device', text]), load: bare });
  });
});

describe('a conflict about an element without a name', () => {
  const subjectOf = (make) => merge(make(1), make(2), make(3), bare).conflicts[0].split(': ')[0];

  it('gives its ID, else its place', () => {
    assert.equal(
      subjectOf((x) => bpmn(`<b:task id="pay" cost="${x}"/>`)),
      "process 'Sale' > task 'pay'",
    );
    assert.equal(
      subjectOf((x) => tree('<leaf/>', `<leaf kind="oak" size="${x}"/>`)),
      'leaf (2 of 2)',
    );
  });

  it('says what a shape shows', () => {
    const shape = (x) =>
      archi(
        '<element xsi:type="archimate:Node" name="Web" id="web"/>',
        `<child xsi:type="archimate:DiagramObject" id="shape" archimateElement="web"><bounds x="${x}"/></child>`,
      );
    assert.equal(subjectOf(shape), "DiagramObject of 'Web' > bounds");
  });
});

describe('reading the merge back', () => {
  it('finds a feature that the new class lacks', () => {
    const item = (type, rest = '') => shop(`<items xsi:type="shop:${type}" xmi:id="i"${rest}/>`);
    const texts = four(item, ['Tea'], ['Pot'], ['Tea', ' kind="black"']);
    assertConflict(/has no feature 'kind'/, texts);
    assertConflict(/changed its class/, { ...texts, load: bare });
    const withKind = (text) => text.replace('</shop', `${pot('other', 'kind="green"')}\n$&`);
    const { base, ours, theirs } = texts;
    assert.deepEqual(merge(withKind(base), withKind(ours), withKind(theirs), bare).conflicts, []);
  });

  it('finds an ID that would stand twice', () => {
    const make = (id, ...more) => tree(`<nodes id="${id}" name="first" size="3"/>`, '<nodes id="z"/>', ...more);
    assertConflict(/Two elements have the ID 'new'/, {
      ...four(make, ['old'], ['new'], ['old', '<links id="new"/>']),
      load: bare,
    });
  });

  it('prefers the bytes of a line merge only if they are the right model', () => {
    const texts = { base: pots('ab'), ours: pots('xab'), theirs: pots('aby') };
    const given = (byLines) => mergeTexts(texts, { load: known, byLines }).text;
    const reflowed = pots('xaby').replace(' name="y"', '\n name="y"');
    assert.deepEqual([given(reflowed), given(pots('xabz'))], [reflowed, pots('xaby')]);
  });

  it('merges two documents that have no base', () => {
    const make = (...ids) => tree(...ids.map((id) => node(id)));
    assertMerges({ base: '', ours: make('a', 'x'), theirs: make('y', 'a'), merged: make('y', 'a', 'x'), load: bare });
  });

  it('refuses a malformed side', () => {
    assert.throws(() => merge(pots('a'), pots('ab'), shop('<items')), MergeRefusal);
  });

  it('copes with a very deep document', () => {
    const make = (top, bottom) =>
      tree(`<n x="${top}">${'<n>'.repeat(20_000)}<n x="${bottom}"/>${'</n>'.repeat(20_001)}`);
    assertMerges({ ...four(make, [1, 1], [22, 1], [1, 333], [22, 333]), load: bare });
  });
});
