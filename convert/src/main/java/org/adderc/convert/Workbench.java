package org.adderc.convert;

import java.util.ArrayList;
import java.util.List;
import org.adderc.convert.fit.Tasks;
import org.adderc.convert.walk.Batches;
import org.adderc.convert.walk.Edits;
import org.adderc.convert.walk.Spill;
import org.adderc.convert.walk.Walk;
import org.adderc.core.Tensor;
import org.adderc.engine.Monitor;
import org.adderc.engine.closeness.Probes;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;

/**
 * A model at fixed shapes and its calibration batches, read once, for all the walks that a fit or a
 * quantization takes.
 */
final class Workbench implements AutoCloseable {
  private final Graph fixed;
  private final Budget budget;
  private final Spill spill = new Spill();
  private final List<Batches> inputs = new ArrayList<>();

  Workbench(Graph model, Calibration calibration, Budget budget, int threads, Monitor monitor) {
    this.fixed = Pipeline.specialize(Probes.of(model).graph(), calibration.inputTypes());
    this.budget = budget;
    try (var tasks = new MonitoredTasks(threads, monitor, "reading samples", 1)) {
      calibration.inputTypes().forEach(type -> inputs.add(spill.allocate(type, budget.batches())));
      tasks.forEach(budget.batches(), (_, batch) -> put(batch, calibration.batch(batch)));
      tasks.advance();
    } catch (RuntimeException e) {
      spill.close();
      throw e;
    }
  }

  private void put(int batch, List<Tensor> tensors) {
    for (int input = 0; input < tensors.size(); input++) {
      inputs.get(input).put(batch, tensors.get(input));
    }
  }

  /**
   * What the walks go through. Its layers have the model's names, but for any that are constant.
   */
  Graph fixed() {
    return fixed;
  }

  Budget budget() {
    return budget;
  }

  /** A walk of the first so many batches. */
  Walk walk(Edits edits, int batches, Tasks tasks) {
    List<List<Tensor>> some = inputs.stream().map(all -> all.subList(0, batches)).toList();
    return new Walk(fixed, edits, some, spill, tasks);
  }

  @Override
  public void close() {
    spill.close();
  }
}
