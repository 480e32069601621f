package org.adderc.engine.emit;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.SortedMap;
import org.adderc.cpu.CpuBackend;
import org.adderc.cpu.kernel.KernelSources;
import org.adderc.data.array.NpyWriter;
import org.adderc.ir.graph.Constant;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.io.Names;
import org.adderc.ir.io.SourceFolder;
import org.adderc.ir.op.Op;

/** The Vector API kernels that a static, fused graph runs on, and its weights. */
public final class VectorSources {
  private VectorSources() {}

  public static SourceFolder of(Graph graph) {
    SortedMap<String, String> homes = CpuBackend.kernelsOf(graph);
    SourceFolder folder = new SourceFolder();
    KernelSources.withReferences(homes.values())
        .forEach((name, text) -> folder.add("src/org/adderc/cpu/kernel/" + name + ".java", text));
    addWeights(graph, folder);
    String table = homes.entrySet().stream().map(VectorSources::row).collect(joining("\n"));
    folder.add(SourceFolder.README, readme(table));
    return folder;
  }

  private static String readme(String table) {
    return """
        # A network's Vector API kernels

        %s

        This is the source of the kernels that adderc runs this model on, and of what they refer to. It
        compiles with JDK 25 alone:

        ```sh
        javac --add-modules jdk.incubator.vector -d classes src/org/adderc/cpu/kernel/*.java
        ```

        Layers share a small set of kernels, so this is a library to read or reuse, not a program: to
        run the model from Java, use adderc's runtime. On the machine that wrote this, the model takes:

        | kernel | in |
        |---|---|
        %s

        `weights/` holds each node's constants as NumPy files, before they are packed for the kernels.
        `nodes.tsv` lists the nodes in order: number, operator, result, name, and files. An adder layer of
        T terms has T rows of weights for each filter in turn, which count 1, -1/2, 1/4 and so on.
        """
        .formatted(SourceFolder.SIGNATURE, table);
  }

  private static String row(Map.Entry<String, String> home) {
    return "| %s | `%s.java` |".formatted(home.getKey(), home.getValue());
  }

  private static void addWeights(Graph graph, SourceFolder folder) {
    StringBuilder list = new StringBuilder();
    for (int number = 0; number < graph.nodes().size(); number++) {
      Node node = graph.nodes().get(number);
      Op op = node.op() instanceof Op.Fused fused ? fused.layer() : node.op();
      String operator = op.getClass().getSimpleName();
      list.append(
          "%s\t%s\t%s\t%s".formatted(number, operator, node.type(), Names.quoted(node.name())));
      for (int operand = 0; operand < node.operands().size(); operand++) {
        if (node.operand(operand) instanceof Constant constant) {
          String path = "weights/%s-%s.npy".formatted(number, operand);
          folder.add(path, out -> NpyWriter.write(constant.tensor(), out));
          list.append('\t').append(path);
        }
      }
      list.append('\n');
    }
    folder.add("nodes.tsv", list.toString());
  }
}
