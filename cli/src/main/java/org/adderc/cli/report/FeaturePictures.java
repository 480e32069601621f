package org.adderc.cli.report;

import static org.adderc.cli.report.Html.element;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adderc.console.output.Figures;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.Elements;

/** What each model's last layer is given for the same samples, in two dimensions. */
final class FeaturePictures {
  /** As many as {@code report.css} has colours for. */
  private static final int MOST_CLASSES = 10;

  private static final int FEWEST_SAMPLES = 50;
  private static final int MOST_SAMPLES = 600;

  /** Additions that one model may spend on the samples. */
  private static final double WORK = 2e11;

  private static final int HEIGHT = 330;

  private final Dataset data;
  private final List<String> classNames;
  private final Backend backend;

  FeaturePictures(Dataset data, List<String> classNames, Backend backend) {
    this.data = data;
    this.classNames = classNames;
    this.backend = backend;
  }

  Optional<Html> section(Side before, Side after) {
    Dataset samples = choose(after.operations().additions());
    Optional<Graph> first = upToLastLayer(before.graph());
    Optional<Graph> second = upToLastLayer(after.graph());
    if (samples.size() < 3 || first.isEmpty() || second.isEmpty()) {
      return Optional.empty();
    }
    double[][] original = PrincipalComponents.of(features(first.get(), samples));
    double[][] changed = PrincipalComponents.of(features(second.get(), samples));
    Arrays.setAll(changed, axis -> PrincipalComponents.orientedLike(changed[axis], original[axis]));
    String note =
        "What the last layer is given for %s%s, along each model's first two principal components."
            .formatted(
                Figures.count(samples.size(), "sample"),
                data.classCount() > MOST_CLASSES ? " of the first ten classes" : "");
    return Optional.of(
        Markup.section("features", "Features", note)
            .add(
                Markup.figures(
                    scatter(before.label(), original, samples),
                    scatter(after.label(), changed, samples)),
                legend(samples)));
  }

  private Dataset choose(long additions) {
    int count = (int) Math.clamp(WORK / Math.max(1, additions), FEWEST_SAMPLES, MOST_SAMPLES);
    int[] coloured =
        IntStream.range(0, data.size())
            .filter(index -> !data.isLabelled() || data.label(index) < MOST_CLASSES)
            .toArray();
    return data.subset(coloured).sample(count, 0);
  }

  private static Optional<Graph> upToLastLayer(Graph graph) {
    return graph.nodes().reversed().stream()
        .filter(node -> node.op() instanceof Op.Layer)
        .findFirst()
        .map(layer -> List.of(new Output("features", layer.operand(0))))
        .map(outputs -> new Graph(graph.inputs(), outputs, graph.metadata()));
  }

  private double[][] features(Graph graph, Dataset samples) {
    Session session = new Session(graph, backend, Monitor.SILENT);
    double[][] features = new double[samples.size()][];
    for (int i = 0; i < features.length; i++) {
      Tensor[] inputs = samples.range(i, i + 1).inputs().toArray(Tensor[]::new);
      features[i] = channelMeans(session.run(inputs)[0]);
    }
    return features;
  }

  private static double[] channelMeans(Tensor activations) {
    double[] means = new double[activations.dimension(1)];
    int positions = activations.size() / activations.dimension(0) / means.length;
    for (int index = 0; index < activations.size(); index++) {
      means[index / positions % means.length] += Elements.getDouble(activations, index) / positions;
    }
    return means;
  }

  private static Html scatter(String caption, double[][] coordinates, Dataset samples) {
    Axis across = Axis.covering(Arrays.stream(coordinates[0]));
    Axis up = Axis.covering(Arrays.stream(coordinates[1]));
    Plot plot = new Plot("features by class", HEIGHT, across, up, "first component");
    for (int i = 0; i < samples.size(); i++) {
      plot.dot(
          coordinates[0][i],
          coordinates[1][i],
          colour(samples.isLabelled() ? samples.label(i) : 0));
    }
    return Markup.figure(caption, plot.toHtml());
  }

  private Html legend(Dataset samples) {
    Html legend = element("ul").styled("legend");
    for (int label = 0; label < samples.classCount(); label++) {
      String name = label < classNames.size() ? classNames.get(label) : "class " + label;
      legend.add(element("li").add(element("i").styled(colour(label))).text(name));
    }
    return legend;
  }

  private static String colour(int label) {
    return "c" + label;
  }
}
