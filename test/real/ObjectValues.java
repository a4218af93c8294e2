import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.eclipse.emf.ecore.*;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.util.*;

/**
 * Prints what EMF reads in the instances of each folder named on standard input. It is compiled with the oracle, whose
 * Workspace it uses. A row has the folder, the file, a class, a feature, how many objects set it, and a sum over all
 * effective values that does not depend on the order of features. A name's suffix "Renamed" is left out.
 */
public class ObjectValues {
  public static void main(String[] args) throws IOException {
    StringBuilder out = new StringBuilder();
    for (String folder : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      Workspace workspace = new Workspace(Path.of(folder), false);
      workspace.load(workspace.documents).forEach((file, resource) -> {
        if (file.toString().matches(".*\\.(ecore|genmodel)")) return;
        Map<String, long[]> sums = new TreeMap<>();
        try {
          if (!resource.getErrors().isEmpty()) throw new IllegalStateException();
          EcoreUtil.<EObject>getAllProperContents(resource, false).forEachRemaining(object -> add(object, sums));
        } catch (RuntimeException failure) {
          sums.clear();
          sums.put("unreadable\t", new long[2]);
        }
        sums.forEach((key, sum) -> out.append(String.join("\t", folder, "" + workspace.root.relativize(file), key, "" + sum[0], sum[1] + "\n")));
      });
    }
    System.out.print(out);
  }

  static void add(EObject object, Map<String, long[]> sums) {
    String type = plain(object.eClass().getName()), key = keyOf(object);
    sums.computeIfAbsent(type + "\t", unused -> new long[2])[1] += key.hashCode();
    for (EStructuralFeature feature : object.eClass().getEAllStructuralFeatures()) {
      if (feature.isDerived() || feature.isTransient() || feature.isVolatile()) continue;
      Object value = object.eGet(feature, false);
      long hash = key.hashCode();
      for (Object item : feature.isMany() ? ((InternalEList<?>) value).basicList() : Collections.singletonList(value))
        hash = (hash ^ textOf(item, object).hashCode()) * 0x100000001b3L;
      long[] sum = sums.computeIfAbsent(type + "\t" + plain(feature.getName()), unused -> new long[2]);
      if (object.eIsSet(feature)) sum[0]++;
      sum[1] += hash;
    }
  }

  static String textOf(Object value, EObject owner) {
    if (value instanceof FeatureMap.Entry entry) return entry.getEStructuralFeature().getName() + textOf(entry.getValue(), owner);
    if (value instanceof EEnumLiteral literal && !literal.eIsProxy()) return plain(literal.getName());
    if (!(value instanceof EObject object)) return value instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(value);
    EObject target = EcoreUtil.resolve(object, owner);
    return target.eIsProxy() ? "lost " + ((InternalEObject) target).eProxyURI().fragment() : keyOf(target);
  }

  /** The generated instances give every object a tag, as renames change their paths. */
  static String keyOf(EObject object) {
    EStructuralFeature tag = object.eClass().getEStructuralFeature("testTag");
    Resource resource = object.eResource();
    return tag != null ? "" + object.eGet(tag) : resource == null ? "" : resource.getURIFragment(object);
  }

  static String plain(String name) {
    return name == null ? "" : name.replace("Renamed", "");
  }
}
