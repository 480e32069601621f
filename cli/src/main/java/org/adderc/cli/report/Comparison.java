package org.adderc.cli.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.console.output.Figures;
import org.adderc.convert.Calibration;
import org.adderc.core.Tensor;
import org.adderc.data.DataSource;
import org.adderc.data.classes.ClassMatch;
import org.adderc.engine.Devices;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Monitor;
import org.adderc.engine.Session;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.passes.Pipeline;
import org.adderc.passes.quantize.DequantizeLayers;
import org.adderc.runtime.files.ModelFiles;

/** Reads the model that a command started from and the one that it wrote, and measures both. */
final class Comparison {
  /** The models take turns, and each keeps its best, so that a busy moment favours neither. */
  private static final int TURNS = 3;

  private final Setup setup;
  private final Backend backend;
  private final Calibration samples;
  private final Side before;
  private final Side after;

  Comparison(Subject subject, Setup setup, Backend backend) {
    this.setup = setup;
    this.backend = backend;
    Graph source = Pipeline.simplify(ModelFiles.read(setup.source()));
    Graph written = Pipeline.simplify(ModelFiles.read(subject.output()));
    // The command has already given every warning that these files bring.
    this.samples =
        Calibration.open(
            written,
            setup.data().map(DataSource::open),
            ModelProperties.preprocessing(written),
            setup.shape(),
            0,
            Monitor.SILENT);
    double[] millis = time(warmRun(source), warmRun(written));
    boolean sameKind = kind(source).equals(kind(written));
    this.before =
        side(
            sameKind ? "Before" : kind(source),
            source,
            setup.source(),
            subject.accuracyBefore(),
            millis[0]);
    this.after =
        side(
            sameKind ? "After" : kind(written),
            written,
            subject.output(),
            subject.accuracyAfter(),
            millis[1]);
  }

  Side before() {
    return before;
  }

  Side after() {
    return after;
  }

  boolean endsWithAdderLayers() {
    return hasAdderLayers(after.graph());
  }

  String timedOn() {
    return "Measured: a warm batch of %s on %s, %s."
        .formatted(
            samples.batchSize(),
            backend.description(),
            Figures.count(Devices.threadsUsed(setup.device(), setup.threads()), "thread"));
  }

  /** Empty without real data. */
  Optional<Html> features() {
    if (samples.source().isEmpty()) {
      return Optional.empty();
    }
    return new FeaturePictures(samples.evaluation(), namesOfLabels(samples.source().get()), backend)
        .section(before, after);
  }

  /** The model's names serve only where the data numbers its classes alike. */
  private List<String> namesOfLabels(DataSource source) {
    List<String> stored = ModelProperties.classNames(after.graph());
    boolean alike =
        source.match(stored.size(), stored) instanceof ClassMatch.Known known
            && known.changesNothing();
    return alike ? stored : source.classNames();
  }

  private Side side(String label, Graph graph, Path file, OptionalDouble accuracy, double millis) {
    Graph sized = Pipeline.specialize(OpenEnd.bodyOf(graph), samples.inputTypes());
    return new Side(
        label,
        DequantizeLayers.apply(graph),
        accuracy,
        OperationCount.of(sized),
        OperationCount.meanTerms(sized),
        ModelFiles.storedBytes(file),
        millis);
  }

  private Runnable warmRun(Graph graph) {
    Session session = new Session(graph, backend, Monitor.SILENT);
    Tensor[] inputs = samples.heldOutBatch(0).toArray(Tensor[]::new);
    session.plan(inputs).program().warmUp();
    return () -> session.run(inputs);
  }

  private double[] time(Runnable first, Runnable second) {
    double[] best = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int turn = 0; turn < TURNS; turn++) {
      best[0] = Math.min(best[0], setup.timer().applyAsDouble(first));
      best[1] = Math.min(best[1], setup.timer().applyAsDouble(second));
    }
    return best;
  }

  private static String kind(Graph graph) {
    return hasAdderLayers(graph) ? "AdderNet" : "CNN";
  }

  private static boolean hasAdderLayers(Graph graph) {
    return graph.nodes().stream().anyMatch(node -> node.op() instanceof Op.AdderConv);
  }
}
