package org.adderc.cpu.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.adderc.core.Tensor;
import org.adderc.cpu.kernel.Arithmetic;
import org.adderc.cpu.kernel.KernelSet;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.kernel.Peak;
import org.adderc.cpu.layer.FilterCache;
import org.adderc.cpu.layer.Layer;
import org.adderc.cpu.parallel.Workers;
import org.adderc.ir.backend.Program;
import org.adderc.ir.backend.StepTime;
import org.adderc.ir.graph.Graph;

/** A graph planned for the CPU. */
public final class CpuProgram implements Program {
  /** Past this, one run on scalar kernels takes longer than compiling the vector ones. */
  private static final long LONG_RUN_CYCLES = 60_000_000;

  /**
   * Less work than this is over before the compiler could help, and would only be delayed by it.
   */
  private static final long SHORT_JOB_CYCLES = 5_000_000;

  private final Workers workers;
  private final KernelSet kernels = new KernelSet();
  private final Chunking chunking;
  private final HelperMemory helpers;
  private final long cyclesPerRun;

  /** Callers beyond the processors wait, which bounds memory however many threads call. */
  private final Semaphore permits = new Semaphore(Runtime.getRuntime().availableProcessors());

  private final Deque<BatchRunner> idle = new ArrayDeque<>();
  private final Map<Arithmetic, Peak> peaks = new EnumMap<>(Arithmetic.class);
  private long cyclesWhileCold;
  private volatile boolean warming;

  public CpuProgram(Graph graph, Workers workers, FilterCache cache) {
    this.workers = workers;
    chunking = Chunking.of(graph, new Layer.Setting(kernels, cache, workers.threads()));
    helpers = new HelperMemory(chunking, workers);
    cyclesPerRun = chunking.full().cycles() * chunking.count();
  }

  public KernelSet kernels() {
    return kernels;
  }

  @Override
  public void run(Tensor[] inputs, Tensor[] outputs) {
    if (!warming) {
      considerWarmingUp();
    }
    BatchRunner runner = take();
    try {
      runner.run(inputs, outputs);
    } finally {
      giveBack(runner);
    }
  }

  private void considerWarmingUp() {
    if (cyclesPerRun > LONG_RUN_CYCLES) {
      warmUp();
    } else if (countColdRun() > SHORT_JOB_CYCLES) {
      kernels.warmUpInBackground();
      warming = true;
    }
  }

  private synchronized long countColdRun() {
    cyclesWhileCold += cyclesPerRun;
    return cyclesWhileCold;
  }

  @Override
  public void warmUp() {
    kernels.warmUp();
    warming = true;
  }

  private BatchRunner take() {
    permits.acquireUninterruptibly();
    try {
      synchronized (idle) {
        return idle.isEmpty() ? new BatchRunner(chunking, workers, helpers) : idle.pop();
      }
    } catch (OutOfMemoryError e) {
      permits.release();
      throw e;
    }
  }

  private void giveBack(BatchRunner runner) {
    synchronized (idle) {
      idle.push(runner);
    }
    permits.release();
  }

  @Override
  public List<String> notices() {
    List<String> notices = new ArrayList<>();
    Machine.whyScalar().ifPresent(reason -> notices.add("using slow scalar kernels: " + reason));
    notices.addAll(chunking.full().notices());
    return notices;
  }

  @Override
  public List<StepTime> profile(Tensor[] inputs, Tensor[] outputs) {
    long[] nanos;
    BatchRunner runner = take();
    try {
      nanos = runner.time(inputs, outputs);
    } finally {
      giveBack(runner);
    }
    List<StepTime> times = new ArrayList<>();
    for (Task task : chunking.full().tasks()) {
      long pairs = task.pairs() / chunking.size() * chunking.batch();
      double peak = task.arithmetic().map(this::peak).orElse(0.0) * chunking.full().threads();
      times.add(new StepTime(task.name(), task.kind(), pairs, nanos[times.size()], peak));
    }
    return times;
  }

  private synchronized double peak(Arithmetic arithmetic) {
    return peaks.computeIfAbsent(arithmetic, Peak::new).get();
  }
}
