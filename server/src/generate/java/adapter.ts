import type { EObject } from '../../model/e-object.js';
import { isEcore } from '../../model/ecore-objects.js';
import { memoize } from '../../base/groups.js';
import type { GeneratorAdapter } from '../adapter.js';
import type { Metamodel } from '../metamodel.js';
import { CompilationUnit } from './compilation-unit.js';
import { enumLines } from './enum.js';
import { interfaceLines } from './interface.js';
import { isInRuntime, JavaNaming } from './naming.js';

/** An interface for each class and an enum for each enum, but for those that EMF's runtime has. */
export function javaAdapter(metamodel: Metamodel): GeneratorAdapter {
  const naming = new JavaNaming(metamodel);
  const neighboursIn = memoize((ePackage: EObject) => new Set(naming.typeNamesIn(ePackage).values()));
  return {
    canGenerate: (object) =>
      isEcore(object, 'EClassifier') && !(metamodel.isDependency(object) && isInRuntime(object.eContainer)),
    generate(classifier, { emit }) {
      const home = classifier.eContainer;
      const name = home && naming.typeNamesIn(home).get(classifier);
      if (!home || !name) return;
      const packageName = naming.packageName(home);
      const unit = new CompilationUnit(packageName, neighboursIn(home));
      const lines = isEcore(classifier, 'EEnum')
        ? enumLines(classifier, name, unit)
        : interfaceLines(classifier, name, naming, unit);
      emit(`${packageName.replaceAll('.', '/')}/${name}.java`, unit.text(lines));
    },
  };
}
