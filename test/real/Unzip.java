import java.util.Map;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl;

/** Loads a metamodel and a zipped model, and prints the model as EMF saves it. */
public class Unzip {
  public static void main(String[] paths) throws Exception {
    var set = new ResourceSetImpl();
    set.getResourceFactoryRegistry().getExtensionToFactoryMap().put("*", new XMIResourceFactoryImpl());
    var metamodel = (EPackage) set.getResource(URI.createFileURI(paths[0]), true).getContents().get(0);
    set.getPackageRegistry().put(metamodel.getNsURI(), metamodel);
    var model = set.createResource(URI.createFileURI(paths[1]));
    model.load(Map.of(Resource.OPTION_ZIP, true));
    model.save(System.out, Map.of());
  }
}
