import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceImpl;

/** Prints the name of the package at each URI, or "fails". A URI that ends in ".zipped" is loaded with OPTION_ZIP. */
public class LoadPackages {
  public static void main(String[] uris) throws Exception {
    org.eclipse.emf.ecore.EcorePackage.eINSTANCE.getName();
    var out = new java.io.PrintStream(System.out, true, "UTF-8");
    for (String uri : uris) {
      Resource resource = new XMIResourceImpl(URI.createURI(uri));
      try {
        resource.load(Map.of(Resource.OPTION_ZIP, uri.endsWith(".zipped")));
        out.println(((EPackage) resource.getContents().get(0)).getName());
      } catch (java.io.IOException failure) {
        out.println("fails");
      }
    }
  }
}
