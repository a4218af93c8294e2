import { XMI } from '../support/fixture.js';
import { check, checkRefusal, move, to } from './support.js';

const M = `${XMI} xmlns:m="urn:m"`;

for (const [limit, value] of [
  ['documentBytes', 5000],
  ['nodes', 2000],
]) {
  describe(`a document past the limit on ${limit}`, () => {
    const source = (href, id = '_a') => `//- emf.config.json
{ "limits": { "${limit}": ${value} } }
//- a.xmi
<m:M ${M} xmi:id="$0${id}"/>
//- d/big.xmi
<m:M ${M}>${'<n/>'.repeat(3000)}<to href="${href}"/></m:M>`;

    it('stops a change to what it mentions', async () => {
      for (const change of [to('_b'), move('a.xmi > b.xmi')])
        await checkRefusal(source('../a.xmi#_a'), change, /big.xmi:1 is past a limit and may refer to it/);
    });

    it('stops no other change', () => check(source('c.xmi#_c', '«_a→_b»'), to('_b')));

    it('moves only where its relative hrefs stay right', async () => {
      await checkRefusal(source('c.xmi#_c'), move('d/big.xmi > big.xmi'), /may hold relative hrefs/);
      await checkRefusal(source('../c.xmi#_c'), move('d > e/f'), /may hold relative hrefs/);
      await check(source('c.xmi#_c'), move('d > e/f'));
    });
  });
}
