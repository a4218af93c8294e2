// Types and multiplicities as documents and diagrams show them.
import type { EObject } from '../model/e-object.js';
import { integerOf, nameOf, type Type } from '../model/ecore-objects.js';
import { angled } from './source-text.js';

/** As UML writes it: `1`, `0..1`, `1..*`. */
export function multiplicityOf(typedElement: EObject): string {
  const [lower, upper] = [integerOf(typedElement, 'lowerBound') || 0, integerOf(typedElement, 'upperBound') || 0];
  return lower === upper ? `${lower}` : `${lower}..${upper < 0 ? '*' : upper}`;
}

/** A type as Ecore's editors show it: `Box<? extends Item>`. `open` is the bracket, for formats that escape it. */
export function typeText(type: Type, show: (head: EObject) => string = headText, open = '<'): string {
  const { head, typeArguments, upperBound, lowerBound } = type;
  const text = (part: Type): string => typeText(part, show, open);
  if (!head) return upperBound ? `? extends ${text(upperBound)}` : lowerBound ? `? super ${text(lowerBound)}` : '?';
  return show(head) + (typeArguments.length > 0 ? `${open}${typeArguments.map(text).join(', ')}>` : '');
}

/** Its name. A type that cannot be found goes by the end of its href. */
export function headText(head: EObject): string {
  return head.eIsProxy ? (head.eProxyURI?.fragment?.split('/').at(-1) ?? '?') : nameOf(head);
}

/** Its name with its type parameters: `Map<K, V>`. */
export function declaredName(element: EObject): string {
  return headText(element) + angled(element.objects('eTypeParameters').map(nameOf));
}
