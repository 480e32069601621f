package org.adderc.convert.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adderc.core.Tensor;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Node;
import org.adderc.ir.op.Window;
import org.adderc.ir.reference.ReferenceBackend;
import org.adderc.ir.testing.TestGraph;
import org.junit.jupiter.api.Test;

class PatchSamplerTest {
  @Test
  void aPatchHoldsZerosWhereItsWindowIsPadded() {
    Tensor signal = Tensor.of(new float[] {1, 2, 3}, 1, 1, 3);
    Window window = Window.of(new Window.Axis(2, 1, 1, 1, 0));

    PatchMatrix patches =
        new PatchSampler(window, signal.shape(), 1, 100, 0)
            .inputs(List.of(signal), 1, 1, Tasks.SERIAL)
            .getFirst();

    assertThat(patches.values(0)).containsExactly(0, 1, 2, 1, 2, 3);
  }

  @Test
  void everyImageGivesItsShareOfThePatches() {
    List<Tensor> images =
        IntStream.range(0, 3)
            .mapToObj(image -> Tensor.of(new float[] {image, image, image, image}, 1, 1, 2, 2))
            .toList();

    PatchMatrix patches =
        new PatchSampler(Window.square(1, 1, 0), images.getFirst().shape(), 3, 6, 7)
            .inputs(images, 1, 1, Tasks.SERIAL)
            .getFirst();

    assertThat(patches.values(0)).containsExactly(0, 0, 1, 1, 2, 2);
  }

  @Property(tries = 40)
  void patchesTimesWeightsGiveTheConvolutionAtTheSamePositions(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int kernel,
      @ForAll @IntRange(min = 1, max = 3) int stride,
      @ForAll @IntRange(min = 1, max = 2) int dilation,
      @ForAll @IntRange(max = 2) int pad) {
    Window window =
        Window.of(
            new Window.Axis(kernel, stride, dilation, pad, 1), new Window.Axis(2, 1, 1, 0, pad));
    TestGraph g = new TestGraph(seed);
    Node conv = g.conv(g.input(2, 3, 7, 5), 1, window);
    Graph graph = g.build(conv);
    List<Tensor> images = List.of(g.random(2, 3, 7, 5), g.random(2, 3, 7, 5));
    List<Tensor> results =
        images.stream().map(x -> ReferenceBackend.run(graph, x).getFirst()).toList();

    PatchSampler sampler = new PatchSampler(window, images.getFirst().shape(), 2, 30, seed);
    PatchMatrix inputs = sampler.inputs(images, 3, 1, Tasks.SERIAL).getFirst();
    PatchMatrix outputs =
        sampler
            .outputs(List.of(new LayerSamples.Summand(1, results)), 1, 1, Tasks.SERIAL)
            .getFirst();

    for (int patch = 0; patch < inputs.patches(); patch++) {
      float sum = conv.constant(2).floats()[0];
      for (int input = 0; input < inputs.rows(); input++) {
        sum += inputs.row(input)[patch] * conv.constant(1).floats()[input];
      }
      assertThat(sum).isCloseTo(outputs.row(0)[patch], within(1e-4f));
    }
  }
}
