package org.adderc.gpu.emit;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adderc.gpu.plan.Buffer;
import org.adderc.gpu.plan.LaunchPlan;
import org.adderc.gpu.plan.LaunchPlan.Port;
import org.adderc.gpu.plan.Planner;
import org.adderc.gpu.print.OpenClC;
import org.adderc.gpu.print.Printer;
import org.adderc.gpu.print.Template;
import org.adderc.gpu.tornado.TornadoSources;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Unfuse;
import org.adderc.ir.io.SourceFolder;
import org.adderc.ir.kernel.Target;
import org.adderc.ir.kernel.Type;

/** Writes out a static, fused graph. Names from the model appear only in {@code plan.json}. */
public final class DeviceSources {
  private static final String PACKAGE = "network";

  private final LaunchPlan plan;
  private final SourceFolder folder = new SourceFolder();
  private final Map<String, String> values = new HashMap<>();

  private DeviceSources(Graph fused, Target target) {
    Graph graph = Unfuse.toPlain(fused);
    plan = Planner.whole(graph, target);
    folder.add("plan.json", PlanJson.of(graph, plan));
    values.put("package", PACKAGE);
    values.put("signature", SourceFolder.SIGNATURE);
    values.put(
        "ports",
        "It takes %s and gives %s.".formatted(types(plan.inputs()), types(plan.outputs())));
  }

  public static SourceFolder openCl(Graph graph) {
    return new DeviceSources(graph, Target.ANY_GPU).kernelsAlone();
  }

  public static SourceFolder tornado(Graph graph) {
    return new DeviceSources(graph, Target.ANY_GPU).project("", "");
  }

  public static SourceFolder fpga(Graph graph) {
    DeviceSources sources = new DeviceSources(graph, Target.FPGA);
    sources.folder.add("fpga.conf", sources.fill("fpga.conf"));
    return sources.project(" -Dtornado.fpga.conf.file=fpga.conf", sources.fill("fpga.md"));
  }

  private SourceFolder kernelsAlone() {
    folder.add("kernels.cl", new Printer(new OpenClC(), plan.kernels()).source());
    folder.add("weights.bin", this::writeWeights);
    folder.add(SourceFolder.README, fill("opencl.md"));
    return folder;
  }

  private SourceFolder project(String flags, String moreReadme) {
    values.put("flags", flags);
    values.put("more", moreReadme);
    values.put("inputs", formats(plan.inputs()));
    values.put("outputs", formats(plan.outputs()));
    values.put(
        "files",
        Stream.concat(fileNames("input", plan.inputs()), fileNames("output", plan.outputs()))
            .collect(joining(" ")));
    Map<String, String> classes = new HashMap<>(TornadoSources.of(plan, PACKAGE));
    classes.put("Main", fill("Main.java"));
    classes.put("Npy", fill("Npy.java"));
    classes.forEach(
        (name, text) -> folder.add("src/main/java/%s/%s.java".formatted(PACKAGE, name), text));
    folder.add("src/main/resources/" + PACKAGE + "/weights.bin", this::writeWeights);
    folder.add("pom.xml", fill("pom.xml"));
    folder.add(SourceFolder.README, fill("tornado.md").stripTrailing() + "\n");
    return folder;
  }

  private String fill(String template) {
    return Template.fill(DeviceSources.class, template, values);
  }

  private void writeWeights(OutputStream out) throws IOException {
    for (Buffer buffer : plan.weights()) {
      out.write(buffer.weights().orElseThrow().bytes().toArray(JAVA_BYTE));
    }
  }

  private static String types(List<Port> ports) {
    return ports.stream().map(port -> "`" + port.value().type() + "`").collect(joining(", "));
  }

  private static Stream<String> fileNames(String stem, List<Port> ports) {
    return IntStream.range(0, ports.size()).mapToObj(index -> stem + index + ".npy");
  }

  private static String formats(List<Port> ports) {
    List<String> formats = new ArrayList<>();
    for (Port port : ports) {
      int[] shape = port.value().type().shape();
      String lengths = IntStream.of(shape).mapToObj(Integer::toString).collect(joining(", "));
      formats.add(
          "new Npy(\"%s\", \"(%s%s)\")"
              .formatted(
                  port.buffer().type() == Type.FLOAT ? "<f4" : "|u1",
                  lengths,
                  shape.length == 1 ? "," : ""));
    }
    return String.join(", ", formats);
  }
}
