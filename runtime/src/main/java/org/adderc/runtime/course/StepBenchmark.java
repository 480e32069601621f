package org.adderc.runtime.course;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adderc.core.Tensor;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Monitor;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.convert.LayerSelection;
import org.adderc.train.Job;
import org.adderc.train.Preflight;
import org.adderc.train.Replica;
import org.adderc.train.Steps;
import org.adderc.train.network.Classifier;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;

/** Steps of the paper's recipe at one p, on one batch. A CNN's inner layers become adder layers. */
public final class StepBenchmark implements AutoCloseable {
  private static final int WARM_UP_STEPS = 40;
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(3);
  private static final Steps FIRST_STEP = new Steps(0, 1, 1);

  private final Replica replica;

  private StepBenchmark(Replica replica) {
    this.replica = replica;
  }

  /**
   * Prepares an imported model.
   *
   * @param inputs a batch of at least two samples, which are given made-up labels
   */
  public static StepBenchmark of(
      Graph imported,
      List<Tensor> inputs,
      double p,
      String device,
      int threads,
      Consumer<String> warnings) {
    Graph model = Pipeline.simplify(imported);
    Classifier.requireOneInputAndOutput(model);
    Tensor batch = inputs.getFirst();
    int[] sampleShape = batch.shape();
    sampleShape[0] = 1;
    int classes = Classifier.of(model, sampleShape).classes();
    int[] labels = new int[batch.dimension(0)];
    Arrays.setAll(labels, sample -> sample % Math.max(2, classes));
    Dataset data = Dataset.of(InputSpec.of(model.inputs()), inputs, labels);
    Choices choices =
        Choices.NONE
            .with(Setting.BATCH, labels.length)
            .with(Setting.START_P, p)
            .with(Setting.LOSS, classes == 1 ? Criterion.SIGMOID : Criterion.SOFTMAX);
    Settings settings = Settings.of(Recipe.PAPER.complete(choices));
    Job job = new Job(model, innerLayers(model), Optional.empty(), data, settings);
    Preflight.check(job);
    return new StepBenchmark(new Replica(job, device, threads, new WarningsOnly(warnings)));
  }

  /** Makes steps while the JIT compiler finishes the kernels, which takes a second or two. */
  public void warmUp() {
    long start = System.nanoTime();
    for (int count = 0; count < WARM_UP_STEPS; count++) {
      step();
      if (System.nanoTime() - start > LONGEST_WARM_UP.toNanos()) {
        return;
      }
    }
  }

  /** Reads the batch, runs it forward and backward, and updates the weights. */
  public void step() {
    replica.advance(FIRST_STEP);
  }

  @Override
  public void close() {
    replica.close();
  }

  private record WarningsOnly(Consumer<String> warnings) implements Monitor {
    @Override
    public void progress(String task, long done, long total, Map<String, Double> figures) {}

    @Override
    public void warn(String sentence) {
      warnings.accept(sentence);
    }
  }

  private static Set<String> innerLayers(Graph model) {
    return LayerSelection.of(model, List.of(), false).stream()
        .filter(LayerSelection.Choice::converts)
        .map(choice -> choice.layer().name())
        .collect(Collectors.toSet());
  }
}
