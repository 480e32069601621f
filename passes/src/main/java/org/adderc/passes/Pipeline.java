package org.adderc.passes;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adderc.core.InvalidModelException;
import org.adderc.core.Tensor;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.type.TensorType;
import org.adderc.passes.fuse.FuseLayers;
import org.adderc.passes.fuse.IntegerAdders;
import org.adderc.passes.fuse.MergeClamps;
import org.adderc.passes.lift.FoldPatches;
import org.adderc.passes.lift.HoistPads;
import org.adderc.passes.lift.LiftDistances;
import org.adderc.passes.simplify.CancelTransposes;
import org.adderc.passes.simplify.FoldAffine;
import org.adderc.passes.simplify.FoldConstants;
import org.adderc.passes.simplify.FoldPads;
import org.adderc.passes.simplify.JoinTerms;
import org.adderc.passes.simplify.MatMulToConv;
import org.adderc.passes.simplify.MergeAffine;
import org.adderc.passes.simplify.MergeSlices;
import org.adderc.passes.simplify.MergeViews;
import org.adderc.passes.simplify.RemoveNoOps;
import org.adderc.passes.simplify.ResolvePadding;
import org.adderc.passes.simplify.RestoreFullyConnected;
import org.adderc.passes.simplify.SinkTransposes;
import org.adderc.passes.simplify.TransposesIntoWeights;
import org.adderc.passes.simplify.TransposesToViews;

/**
 * The passes, in order. Through all of them a layer keeps its name, and a constant that is not
 * changed keeps its identity.
 */
public final class Pipeline {
  private static final List<Pass> SIMPLIFY =
      List.of(
          new Pass("fold-constants", FoldConstants::apply),
          new Pass("restore-fully-connected", RestoreFullyConnected::apply),
          new Pass("join-terms", JoinTerms::apply),
          new Pass("remove-no-ops", RemoveNoOps::apply),
          new Pass("matmul-to-conv", MatMulToConv::apply),
          new Pass("lift-distances", LiftDistances::apply),
          new Pass("hoist-pads", HoistPads::apply),
          new Pass("fold-patches", FoldPatches::apply),
          new Pass("cancel-transposes", CancelTransposes::apply),
          new Pass("sink-transposes", SinkTransposes::apply),
          new Pass("transposes-into-weights", TransposesIntoWeights::apply),
          new Pass("transposes-to-views", TransposesToViews::apply),
          new Pass("merge-views", MergeViews::apply),
          new Pass("merge-slices", MergeSlices::apply),
          new Pass("resolve-padding", ResolvePadding::apply),
          new Pass("fold-pads", FoldPads::apply),
          new Pass("merge-affine", MergeAffine::apply),
          new Pass("fold-affine", FoldAffine::apply));

  /** What can be done only once the shapes are known. */
  private static final List<Pass> SPECIALIZE =
      List.of(
          new Pass("remove-no-ops", RemoveNoOps::apply),
          new Pass("lift-distances", LiftDistances::apply),
          new Pass("hoist-pads", HoistPads::apply),
          new Pass("fold-patches", FoldPatches::apply),
          new Pass("cancel-transposes", CancelTransposes::apply),
          new Pass("merge-views", MergeViews::apply),
          new Pass("resolve-padding", ResolvePadding::apply),
          new Pass("fold-pads", FoldPads::apply));

  private static final List<Pass> FUSE =
      List.of(
          new Pass("integer-adders", IntegerAdders::apply),
          new Pass("merge-clamps", MergeClamps::apply),
          new Pass("fuse-layers", FuseLayers::apply));

  private Pipeline() {}

  /** Brings an imported graph to its plain form. Dynamic dimensions stay dynamic. */
  public static Graph simplify(Graph graph) {
    return run(SIMPLIFY, graph);
  }

  /** As {@link #specialize(Graph, List, Map)}, for a graph with no {@link ShapeInputs}. */
  public static Graph specialize(Graph graph, List<TensorType> inputTypes) {
    return specialize(graph, inputTypes, Map.of());
  }

  /**
   * Fixes a simplified graph to one set of input shapes: every type is static, every shape operand
   * constant and every pad explicit.
   *
   * @param values of the graph's {@link ShapeInputs}, which remain inputs that nothing reads
   * @throws UnsupportedModelException if a shape depends on values that were not given
   */
  public static Graph specialize(
      Graph graph, List<TensorType> inputTypes, Map<Input, Tensor> values) {
    Pass bind = new Pass("bind-inputs", open -> BindInputs.apply(open, inputTypes, values));
    return run(SPECIALIZE, run(List.of(bind), graph));
  }

  /** Merges nodes for a back end. The result cannot be written to a file. */
  public static Graph fuse(Graph graph) {
    return run(FUSE, graph);
  }

  /** The passes of {@link #simplify}, then those of {@link #fuse}. */
  public static List<Pass> passes() {
    return Stream.concat(SIMPLIFY.stream(), FUSE.stream()).toList();
  }

  public static List<String> passNames() {
    return passes().stream().map(Pass::name).toList();
  }

  /** Runs {@link #passes} on an imported graph, up to and including the one named. */
  public static Graph after(Graph graph, String passName) {
    int last = passNames().indexOf(passName);
    if (last < 0) {
      throw new IllegalArgumentException(
          "no pass is named '%s'; the passes are %s"
              .formatted(passName, String.join(", ", passNames())));
    }
    return run(passes().subList(0, last + 1), graph);
  }

  private static Graph run(List<Pass> passes, Graph graph) {
    Graph result = graph;
    try {
      for (Pass pass : passes) {
        result = pass.apply(result);
      }
    } catch (InvalidModelException e) {
      throw graph.metadata().naming(e);
    }
    return result;
  }
}
