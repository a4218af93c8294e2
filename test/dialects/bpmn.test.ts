import { check } from '../refactor/support.js';
import { checkDiagnostics } from '../support/fixture.js';
import { checkTarget, move, renameTo } from './support.js';

const BPMN = 'http://www.omg.org/spec/BPMN/20100524/MODEL';
const definitions = (file, ...lines) =>
  `//- ${file}
<definitions xmlns="${BPMN}" xmlns:own="urn:${file}" xmlns:lib="urn:lib.bpmn" xmlns:v="urn:vendor" targetNamespace="urn:${file}">
${lines.join('\n')}
</definitions>
`;

describe('BPMN', () => {
  for (const reference of [
    '<boundaryEvent attachedToRef="$0pay"/>',
    '<boundaryEvent attachedToRef="own:$0pay"/>',
    '<lane><flowNodeRef> $0pay </flowNodeRef></lane>',
    '<lane><flowNodeRef><![CDATA[$0pay]]></flowNodeRef></lane>',
  ]) {
    it(`follows ${reference.replace('$0', '')}`, () =>
      checkTarget(definitions('a.bpmn', '<task id="pay"/>', '<v:field id="pay"/>', reference), 'a.bpmn:2'));
  }

  it('follows a name into an imported file', () =>
    checkTarget(
      definitions(
        'a.bpmn',
        `<import importType="${BPMN}" location="sub/lib.bpmn"/>`,
        '<callActivity calledElement="lib:$0ship"/>',
      ) + definitions('sub/lib.bpmn', '<process id="ship"/>'),
      'sub/lib.bpmn:2',
    ));

  it('lets an import follow its file', () =>
    check(
      definitions(
        'a.bpmn',
        `<import importType="${BPMN}" location="«lib.bpmn→sub/lib.bpmn»"/>`,
        '<callActivity calledElement="lib:ship"/>',
      ) + definitions('lib.bpmn', '<process id="ship"/>'),
      move('lib.bpmn', 'sub/lib.bpmn'),
    ));

  it('reports lost targets, but not what an engine may find elsewhere', () =>
    checkDiagnostics(
      definitions(
        'a.bpmn',
        '<sequenceFlow id="f" sourceRef="gone" targetRef="own:gone"/>',
        '                                ^^^^ unresolved-fragment error',
        '                                                     ^^^^ unresolved-fragment error',
        '<task id="t"><incoming>lost</incoming></task>',
        '                       ^^^^ unresolved-fragment error',
        '<sendTask messageRef="lib:m"/>',
        '                          ^ unresolved-fragment warning',
        '<BPMNPlane bpmnElement="renamed"/><BPMNEdge sourceElement="//@definitions/@diagrams.0"/>',
        '                        ^^^^^^^ unresolved-fragment warning',
        '<callActivity calledElement="deployed" v:formRef="form"><v:in sourceRef="x" default="y"/></callActivity>',
        '<itemDefinition structureRef="java.lang.String"/><errorEventDefinition errorRef="404"/>',
      ),
    ));

  it('only warns of what Activiti and Flowable deploy all the same', () => {
    const lost = (severity) =>
      definitions(
        'a.bpmn',
        '<BPMNShape bpmnElement="x"/><association sourceRef="x"/>',
        `                        ^ unresolved-fragment ${severity}`,
        `                                                    ^ unresolved-fragment ${severity}`,
        '<participant processRef="x"/><dataStoreReference dataStoreRef="x"/>',
        `                         ^ unresolved-fragment ${severity}`,
        `                                                               ^ unresolved-fragment ${severity}`,
        '<sequenceFlow sourceRef="x"/>',
        '                         ^ unresolved-fragment error',
      );
    checkDiagnostics(lost('error'));
    checkDiagnostics(lost('warning').replace('</def', '<task xmlns:a="http://activiti.org/bpmn"/></def'));
    for (const engine of ['activiti', 'flowable'])
      checkDiagnostics(lost('warning').replace('urn:vendor', `http://${engine}.org/bpmn`));
  });

  it('gives a new ID to all that refer to it, and keeps prefixes and text', () =>
    check(
      definitions(
        'a.xml',
        '<task id="$0«a→b»" name="a" implementation="a"/>',
        '<boundaryEvent attachedToRef="own:«a→b»"/><lane><flowNodeRef>«a→b»</flowNodeRef><text>a</text></lane>',
      ),
      renameTo('b'),
    ));
});
