import com.sun.source.util.JavacTask;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import javax.tools.*;

/**
 * Compiles each folder named on standard input by itself, as javac would, and prints the errors.
 * Its arguments are the class path and a folder with the sources of stand-ins.
 */
public class CompileEach {
  public static void main(String[] args) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    List<String> options = List.of("-proc:none", "-cp", args[0], "-sourcepath", args[1]);
    for (String folder : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      List<Path> sources = Files.walk(Path.of(folder)).filter(path -> path.toString().endsWith(".java")).toList();
      DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
      ((JavacTask) compiler.getTask(null, files, found, options, null, files.getJavaFileObjectsFromPaths(sources))).analyze();
      for (Diagnostic<?> diagnostic : found.getDiagnostics()) {
        if (diagnostic.getKind() == Diagnostic.Kind.ERROR) System.out.println(diagnostic.toString().replace('\n', ' '));
      }
      System.out.println("compiled");
    }
  }
}
