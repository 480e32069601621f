package org.adderc.cpu.train;

import static org.adderc.cpu.train.Shapes.gaussians;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntSupplier;
import org.adderc.cpu.train.Metric.Distance;
import org.adderc.cpu.train.Metric.InputGradient;
import org.adderc.cpu.train.Metric.WeightGradient;
import org.adderc.ir.op.Op.Clamp;
import org.adderc.ir.op.Window;
import org.adderc.ir.testing.JdkTool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("kernels")
class CompiledKernelsTest {
  /** Only there to end a hang. Counted in rounds, so that a busy machine does not run out. */
  private static final int MOST_ROUNDS = 300_000;

  /** In a new JVM, the Vector API's own methods have no profile from the tests that ran before. */
  @Test
  void passesComeToAllocateNothingAndKeepTheBitsThatTheyHadInTheInterpreter(@TempDir Path folder) {
    List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();

    String printed = JdkTool.runMain(folder, flags, Map.of(), CompiledKernelsTest.class);

    assertThat(printed).as("a vector that is boxed allocates").contains("allocated 0 bytes");
  }

  public static void main(String[] args) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Passes passes = new Passes();
    int first = passes.getAsInt();
    long allocated = Long.MAX_VALUE;
    for (int round = 0; round < MOST_ROUNDS && allocated > 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      int hash = passes.getAsInt();
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
      assertEquals(first, hash);
    }
    System.out.println("the last round allocated " + allocated + " bytes");
  }

  /** Every pass that the two recipes make, and a hash of all their results. */
  private static final class Passes implements IntSupplier {
    private static final int IMAGES = 1;
    private static final int CHANNELS = 4;
    private static final int SIDE = 9;
    private static final Clamp RELU = new Clamp(0, Float.POSITIVE_INFINITY);

    private final Random random = new Random(1);
    private final Planes planes = new Planes(IMAGES, CHANNELS, SIDE * SIDE);
    private final float[] x = gaussians(planes.length(), random);
    private final float[] perChannel = gaussians(CHANNELS, random);
    private final float[] y = new float[x.length];
    private final float[] dy = new float[x.length];
    private final float[] dx = new float[x.length];
    private final float[] dw = new float[CHANNELS * CHANNELS * 9];
    private final double[] sums = new double[CHANNELS];
    private final double[] dots = new double[CHANNELS];
    private final TrainingKernels kernels = TrainingKernels.fastest(1);
    private final PoolKernel pool = kernels.maxPool(shape(CHANNELS));
    private final LayerKernel[] layers = {
      layer(Metric.PRODUCT),
      layer(new Distance(1, WeightGradient.TRUE, InputGradient.TRUE)),
      layer(new Distance(1, WeightGradient.DIFFERENCE, InputGradient.TRUE)),
      layer(new Distance(1.5f, WeightGradient.DIFFERENCE, InputGradient.TRUE)),
    };

    private static LayerShape shape(int group) {
      return new LayerShape(Window.square(3, 1, 1), group, CHANNELS, SIDE, SIDE, CHANNELS);
    }

    private LayerKernel layer(Metric metric) {
      LayerKernel layer = kernels.layer(shape(1));
      layer.prepare(gaussians(dw.length, random), metric);
      return layer;
    }

    @Override
    public int getAsInt() {
      Arrays.fill(dx, 0);
      Arrays.fill(dw, 0);
      for (LayerKernel layer : layers) {
        layer.forward(0, x, y, 0, IMAGES);
        layer.addGradients(0, x, y, dw, dx, 0, IMAGES);
      }
      pool.forward(0, x, dy, IMAGES);
      pool.addGradient(0, x, y, dx, IMAGES);
      Streams streams = kernels.streams();
      streams.moments(planes, dx, sums, dots);
      int hash = Arrays.hashCode(sums) + Arrays.hashCode(dots);
      streams.scaleShift(planes, dx, perChannel, perChannel, x, RELU, y);
      hash += Double.hashCode(streams.addDifference(x.length, y, x, 0.3f, dy));
      streams.maskAndSum(planes, dy, y, RELU, x, perChannel, sums, dots);
      streams.combine(planes, dy, perChannel, dx, perChannel, perChannel, dx);
      hash += Arrays.hashCode(sums) + Arrays.hashCode(dots);
      return hash + Arrays.hashCode(dx) + Arrays.hashCode(dw);
    }
  }
}
