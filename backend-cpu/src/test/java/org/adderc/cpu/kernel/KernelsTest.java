package org.adderc.cpu.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs change from one form of a kernel to the other in mid-run, so the bits must match. */
@Tag("kernels")
class KernelsTest {
  private final Random random = new Random(1);

  @Test
  void theBuildGetsTheKernelsThatItAskedFor() {
    Integer limit = Integer.getInteger("adderc.test.maxVectorBits");
    assumeTrue(limit != null, "this run has the machine's own width");
    if (limit == 0) {
      assertThat(Machine.description()).contains("scalar", "--add-modules jdk.incubator.vector");
    } else {
      assertThat(Machine.whyScalar()).isEmpty();
      assertThat(Machine.LANES * Float.SIZE).isLessThanOrEqualTo(limit);
    }
  }

  @ParameterizedTest
  @EnumSource(Arithmetic.class)
  void tilesGiveTheSameBitsInBothForms(Arithmetic arithmetic) {
    List<Tiling> tilings = List.of(Tiling.ONE_ROW, Tiling.WIDEST, Tiling.LARGEST);
    boolean pairs = arithmetic == Arithmetic.PAIR_MAX_SUM;
    float[] scalars = pairs ? pairs(Steps.MAX * 8) : floats(Steps.MAX * 8, 0);
    float[] vectors = pairs ? pairs(999) : floats(999, -9);
    float[] seed = floats(999, -9);
    Steps steps = Steps.blocks(random.ints(Steps.MAX, 0, 900).toArray())[0];
    for (Tiling tiling : tilings) {
      for (int width = 1; width <= tiling.width(); width++) {
        assertSameBits(
            Catalogue.tile(arithmetic, tiling.height(), width),
            tile -> {
              float[] target = new float[999];
              tile.run(
                  scalars, 0, vectors, 3, steps, new Sums().from(seed, 1, 7).into(target, 2, 70));
              return target;
            });
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Formula.class)
  void formulasGiveTheSameBitsInBothForms(Formula formula) {
    float[] a = floats(999, -9);
    float[] b = floats(999, 0);
    float[] parameters = {0.3f, 0.7f, -2, 5, 0.11f, -3, 200, 3};
    assertSameBits(
        Catalogue.formula(formula),
        loop -> {
          float[] target = new float[999];
          loop.run(a, 1, b, 2, target, 3, 901, parameters);
          return target;
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void moversGiveTheSameBitsInBothForms(int stride) {
    int[] sources =
        IntStream.range(0, 200)
            .map(i -> i % 7 == 0 ? Moves.PADDING : i * stride + i / 21)
            .toArray();
    Moves moves = Moves.of(sources, stride, 450, 230);
    float[] source = pairs(999);
    assertSameBits(
        Catalogue.mover(stride),
        mover -> {
          float[] target = new float[999];
          mover.run(moves, source, Moves.MARGIN, target, 5, 2, 0.5f);
          return target;
        });
  }

  private static <T> void assertSameBits(Kernel<T> kernel, Function<T, float[]> run) {
    assumeTrue(Machine.whyScalar().isEmpty(), "there is only one form");
    WarmUp.complete(List.of(kernel));
    assertThat(kernel.get()).as("the warm form of %s", kernel).isNotSameAs(kernel.scalar());
    assertThat(Arrays.mismatch(run.apply(kernel.get()), run.apply(kernel.scalar())))
        .as("the first difference in %s", kernel)
        .isEqualTo(-1);
  }

  private float[] floats(int count, float lowest) {
    float[] values = new float[count];
    for (int index = 0; index < count; index++) {
      values[index] = random.nextFloat(lowest, 9);
    }
    return values;
  }

  private float[] pairs(int count) {
    float[] words = new float[count];
    for (int index = 0; index < count; index++) {
      words[index] = Float.intBitsToFloat(random.nextInt() & 0x00FF00FF);
    }
    return words;
  }
}
