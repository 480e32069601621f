package org.adderc.spark.train;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.adderc.ProgressListener;
import org.adderc.TrainOptions;
import org.adderc.convert.ConversionRequest;
import org.adderc.engine.Devices;
import org.adderc.engine.Monitor;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.course.Brief;
import org.adderc.runtime.course.Course;
import org.adderc.runtime.course.TrainingRequest;
import org.adderc.runtime.course.Tuition;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.spark.rows.ModelInput;
import org.adderc.spark.support.Failures;
import org.adderc.spark.support.Internals;
import org.adderc.train.cluster.ClusterVenue;
import org.apache.spark.SparkContext;

/** One machine's course from a model's file to a trained model, with a cluster taking the steps. */
public final class ClusterTraining {
  private final ClusterFlags flags;
  private final TrainingRequest request;
  private final Graph graph;
  private final ModelInput input;

  /**
   * Reads the flags and the model, and starts no job.
   *
   * @param output where the model will be written, which the default checkpoint lies beside
   */
  public ClusterTraining(ClusterFlags flags, Path model, Path output) {
    // The options must name some data. It is never opened: the cluster's takes its place.
    TrainOptions options = flags.run().toOptions(model, ProgressListener.NONE);
    this.flags = flags;
    this.request = Internals.request(options, model, output);
    Internals.requireCpu(request);
    request.requireWritable(output);
    this.graph = Pipeline.simplify(ModelFiles.read(model));
    ConversionRequest conversion = request.conversion();
    this.input =
        ModelInput.of(graph, conversion.shape(), conversion.preprocessing().resolve(graph));
  }

  public ModelInput input() {
    return input;
  }

  public int workers(SparkContext spark, Monitor monitor) {
    return flags.workers(spark, monitor);
  }

  public TrainingResult run(Corpus corpus, int workers, Monitor monitor) {
    return Failures.unwrapping(
        () -> train(request, new SparkCluster(corpus, input, workers, monitor), monitor));
  }

  /**
   * The same for one of many runs that name one checkpoint. Each has a file of its own beside that,
   * named after its data and its settings, so it can only meet its own state there.
   */
  public TrainingResult runAsOneOfMany(
      Corpus corpus, int workers, List<String> settings, Monitor monitor) {
    return Failures.unwrapping(
        () -> {
          SparkCluster cluster = new SparkCluster(corpus, input, workers, monitor);
          String run = cluster.census().checksum() + "\n" + String.join("\n", settings);
          return train(withOwnCheckpoint(run), cluster, monitor);
        });
  }

  private TrainingRequest withOwnCheckpoint(String run) {
    Path named = request.checkpoint();
    UUID digest = UUID.nameUUIDFromBytes(run.getBytes(StandardCharsets.UTF_8));
    Path own =
        named.resolveSibling(
            "%s.%016x".formatted(named.getFileName(), digest.getLeastSignificantBits()));
    boolean resumesTheNamedFile = request.resume() && Files.exists(named) && !Files.exists(own);
    return !request.keepsCheckpoint() || resumesTheNamedFile ? request : request.resumingFrom(own);
  }

  /** Whether it is to go on from a checkpoint that no flag names. */
  public boolean resumesUnnamedCheckpoint() {
    return request.resume() && !request.keepsCheckpoint();
  }

  /** Deletes the checkpoint, unless a flag names it. */
  public void discardCheckpoint(Monitor monitor) {
    request.discardCheckpoint(monitor);
  }

  private TrainingResult train(TrainingRequest run, SparkCluster cluster, Monitor monitor) {
    ConversionRequest conversion = run.conversion();
    TrainingRequest sampled = run.withData(cluster.sample(conversion.samplesOfUse(), monitor));
    ClusterVenue venue = new ClusterVenue(cluster, flags.stepsPerRound());
    Brief brief = Brief.toTrain(graph, sampled, venue, monitor);
    Tuition tuition = brief.tuition().orElseThrow();
    Supplier<Backend> cpu = () -> Devices.open(Devices.CPU, conversion.threads());
    Graph trained = brief.whole(Course.run(brief, cpu, monitor).graph());
    return new TrainingResult(trained, tuition.epochs(), tuition.samples());
  }
}
