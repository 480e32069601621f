package org.adderc.cpu.plan;

import java.util.Optional;
import java.util.OptionalInt;
import org.adderc.cpu.kernel.Machine;
import org.adderc.cpu.layer.Layer;
import org.adderc.ir.analysis.Batching;
import org.adderc.ir.analysis.OperationCount;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;

/**
 * Takes a batch through the whole network a few samples at a time, so that values stay in cache and
 * memory does not grow with the batch.
 *
 * @param size the samples in a full chunk. Where they are not independent, it and the batch are 1
 * @param last the plan for the last chunk, which may be shorter
 * @param acrossThreads whether threads take whole chunks, instead of sharing each step
 */
record Chunking(int batch, int size, Plan full, Plan last, boolean acrossThreads) {
  private static final int CACHED_FLOATS = 24 * 1024;

  /** A weight fetched from memory for one use costs as much as this many pairs. */
  private static final int PAIRS_PER_FETCH = 16;

  /** Enough samples to make up for that. */
  private static final int SAMPLES_PER_FETCH = 16;

  private static final int CHUNKS_PER_THREAD = 4;

  static Chunking of(Graph graph, Layer.Setting setting) {
    OptionalInt batchSize = Batching.batchSize(graph);
    int batch = batchSize.orElse(1);
    int threads = setting.threads();
    int size = batch == 1 ? 1 : Math.min(wantedSize(graph, batch), Math.ceilDiv(batch, threads));
    Optional<Graph> chunk = size < batch ? Batching.rebatch(graph, size) : Optional.empty();
    if (chunk.isEmpty()) {
      Plan whole = Planner.plan(graph, setting);
      return new Chunking(1, 1, whole, whole, false);
    }
    int count = Math.ceilDiv(batch, size);
    boolean across = count % threads == 0 || count >= CHUNKS_PER_THREAD * threads;
    Layer.Setting own = new Layer.Setting(setting.kernels(), setting.cache(), across ? 1 : threads);
    Plan full = Planner.plan(chunk.get(), own);
    Plan last =
        batch % size == 0
            ? full
            : Planner.plan(Batching.rebatch(graph, batch % size).orElseThrow(), own);
    return new Chunking(batch, size, full, last, across);
  }

  private static int wantedSize(Graph graph, int batch) {
    long largest = 1;
    long pairs = 0;
    long pairsOnSmallPlanes = 0;
    for (Node node : graph.nodes()) {
      long size = node.type().size() / batch;
      largest = Math.max(largest, size);
      if (LayerNodes.layerOf(node).isPresent()) {
        boolean isSmall = size <= (long) node.type().dimension(1) * Machine.LANES;
        pairs += OperationCount.pairs(node);
        pairsOnSmallPlanes += isSmall ? OperationCount.pairs(node) : 0;
      }
    }
    boolean waitsForWeights = pairsOnSmallPlanes * PAIRS_PER_FETCH > pairs / 4;
    return (int) Math.max(CACHED_FLOATS / largest, waitsForWeights ? SAMPLES_PER_FETCH : 1);
  }

  int count() {
    return Math.ceilDiv(batch, size);
  }

  boolean isShort(int chunk) {
    return (chunk + 1) * size > batch;
  }
}
