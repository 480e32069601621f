package org.adderc.train.cluster;

import java.io.Serializable;
import java.util.Optional;
import java.util.Set;
import org.adderc.data.Dataset;
import org.adderc.data.classes.ClassMatch;
import org.adderc.ir.graph.Graph;
import org.adderc.onnx.OnnxReader;
import org.adderc.onnx.OnnxWriter;
import org.adderc.passes.Pipeline;
import org.adderc.train.Job;
import org.adderc.train.recipe.Settings;
import org.jspecify.annotations.Nullable;

/** A job without its data, in a form that can be sent to workers. */
public final class Assignment implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] model;
  private final byte @Nullable [] teacher;
  private final String[] toConvert;
  private final int terms;
  private final Settings settings;

  /** Null if the job leaves the labels out. */
  private final ClassMatch.@Nullable Known numbering;

  Assignment(Job job) {
    this.model = OnnxWriter.toBytes(job.model());
    this.teacher = job.teacher().map(OnnxWriter::toBytes).orElse(null);
    this.toConvert = job.toConvert().toArray(String[]::new);
    this.terms = job.terms();
    this.settings = job.settings();
    this.numbering = job.data().isLabelled() ? job.data().numbering() : null;
  }

  /** The job of one worker, which shuffles and augments its share unlike the others. */
  public Job jobFor(int worker, Dataset share) {
    return new Job(
        graph(model),
        Set.of(toConvert),
        terms,
        Optional.ofNullable(teacher).map(Assignment::graph),
        numbering == null ? share.withoutLabels() : share.labelledBy(numbering),
        settings.with(settings.run().withSeed(settings.run().seed() + worker)));
  }

  private static Graph graph(byte[] onnx) {
    return Pipeline.simplify(OnnxReader.read(onnx, "the model that was sent to a worker"));
  }
}
