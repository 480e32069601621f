package org.adderc.convert.judge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adderc.convert.walk.Batches;
import org.adderc.convert.walk.Spill;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.Ranking;
import org.adderc.engine.Session;
import org.adderc.engine.closeness.Channels;
import org.adderc.engine.closeness.OutputCloseness;
import org.adderc.engine.closeness.Probes;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Output;
import org.adderc.ir.type.Elements;
import org.adderc.ir.type.TensorType;

/**
 * Some batches and what an original makes of them, against which other models are measured. It runs
 * one model at a time, each on a back end of its own, so that no two are packed in memory at once.
 */
public final class Yardstick implements AutoCloseable {
  private final List<String> names;
  private final List<Integer> owners;
  private final Supplier<Backend> backends;
  private final Monitor monitor;
  private final Spill spill = new Spill();
  private final List<Batches> inputs = new ArrayList<>();
  private final List<Batches> expected;
  private final List<Channels> channels;

  /** Reads the batches, and runs the original on them. */
  public Yardstick(
      Graph original,
      int count,
      IntFunction<List<Tensor>> batches,
      Supplier<Backend> backends,
      Monitor monitor) {
    Probes probes = Probes.of(original);
    this.names = original.outputs().stream().map(Output::name).toList();
    this.owners = probes.owners();
    this.backends = backends;
    this.monitor = monitor;
    try {
      for (int batch = 0; batch < count; batch++) {
        store(batches.apply(batch), batch, count, inputs);
      }
      this.expected = run(probes.graph(), count, progress("running the original", count));
      this.channels = expected.stream().map(Channels::of).toList();
    } catch (RuntimeException e) {
      spill.close();
      throw e;
    }
  }

  private int batches() {
    return inputs.getFirst().size();
  }

  /**
   * The mean probability that the original gives its best class, in an output of so many classes.
   */
  public double confidence(int output, int classes) {
    DoubleSummaryStatistics best = new DoubleSummaryStatistics();
    for (Tensor batch : expected.get(owners.indexOf(output))) {
      for (int start = 0; start + classes <= batch.size(); start += classes) {
        double[] scores =
            IntStream.range(start, start + classes)
                .mapToDouble(at -> Elements.getDouble(batch, at))
                .toArray();
        best.accept(Arrays.stream(Ranking.probabilities(scores)).max().orElseThrow());
      }
    }
    return best.getAverage();
  }

  /** How near each of a model's outputs is. */
  public List<OutputCloseness> compare(Graph model) {
    return compare(model, batches(), progress("comparing outputs", batches()));
  }

  /** The same on the first few batches, as one step of a task that reports its own progress. */
  public List<OutputCloseness> compareQuickly(Graph model, int count) {
    return compare(model, Math.min(count, batches()), _ -> {});
  }

  private IntConsumer progress(String task, int count) {
    return done -> monitor.progress(task, done, count);
  }

  private List<OutputCloseness> compare(Graph model, int count, IntConsumer progress) {
    List<Batches> actual = run(Probes.of(model).graph(), count, progress);
    List<OutputCloseness> outputs = new ArrayList<>();
    for (String name : names) {
      List<OutputCloseness> parts =
          IntStream.range(0, owners.size())
              .filter(probe -> owners.get(probe) == outputs.size())
              .mapToObj(
                  probe ->
                      channels.get(probe).compare(name, expected.get(probe), actual.get(probe)))
              .toList();
      outputs.add(OutputCloseness.mean(name, parts));
    }
    actual.forEach(Batches::close);
    return outputs;
  }

  private List<Batches> run(Graph probes, int count, IntConsumer progress) {
    List<Batches> outputs = new ArrayList<>();
    try (Backend backend = backends.get()) {
      Session session = new Session(probes, backend, monitor);
      for (int batch = 0; batch < count; batch++) {
        int index = batch;
        Tensor[] given = inputs.stream().map(input -> input.get(index)).toArray(Tensor[]::new);
        store(List.of(session.run(given)), batch, count, outputs);
        progress.accept(batch + 1);
      }
    }
    return outputs;
  }

  private void store(List<Tensor> tensors, int batch, int count, List<Batches> stores) {
    for (int index = 0; index < tensors.size(); index++) {
      if (batch == 0) {
        stores.add(spill.allocate(TensorType.of(tensors.get(index)), count));
      }
      stores.get(index).put(batch, tensors.get(index));
    }
  }

  @Override
  public void close() {
    spill.close();
  }
}
