package org.adderc.cpu.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.MethodModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adderc.cpu.step.Storage;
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
    List<Tiling> tilings = new ArrayList<>(Tiling.shapes(arithmetic));
    tilings.add(Tiling.ONE_ROW);
    boolean isInteger = arithmetic.isInteger();
    float[] scalars = isInteger ? words(Steps.MAX * 8, arithmetic) : floats(Steps.MAX * 8, 0);
    float[] vectors = isInteger ? words(999, arithmetic) : floats(999, -9);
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
  @EnumSource(BlockFormula.class)
  void blockFormulasGiveTheSameBitsInBothForms(BlockFormula formula) {
    float[] other = floats(999, -9);
    float[] table = floats(99, -1);
    float[] parameters = {0.3f, -7, 8, 7};
    Rows rows = new Rows().size(2, 91).source(1, 95).other(2, 97).target(3, 99);
    rows.table(0, BlockLoop.ENTRY_SIZE);
    for (boolean ofIntegers : new boolean[] {false, true}) {
      float[] source = floats(999, -9);
      assertSameBits(
          Catalogue.block(formula, ofIntegers),
          loop -> {
            float[] target = new float[999];
            loop.run(source, other, target, table, parameters, rows);
            return target;
          });
    }
  }

  @ParameterizedTest
  @EnumSource(Fold.class)
  void sweepsGiveTheSameBitsInBothForms(Fold fold) {
    float[] source = floats(999, -9);
    float[] table = floats(99, -1);
    Steps steps = Steps.ofSweep(random.ints(9, 0, 300).toArray());
    assertSameBits(
        Catalogue.sweep(fold),
        sweep -> {
          float[] target = new float[999];
          sweep.run(source, 1, target, 3, 2 * Sweep.WIDTH, table, steps);
          return target;
        });
  }

  @ParameterizedTest
  @EnumSource(Fold.class)
  void stencilsGiveTheSameBitsInBothForms(Fold fold) {
    float[] source = floats(999, -9);
    float[] table = floats(199, -1);
    for (int index = 0; index < 3 * 19; index++) {
      int read = index % 19 % 2 == 0 ? random.nextInt(300) : random.nextInt();
      table[99 + index] = Words.of(index % 19 == 18 ? -1 : read);
    }
    Rows rows = new Rows().size(Stencil.ROWS, 3 * Machine.LANES);
    rows.source(1, 95).target(3, 200).other(99, 0);
    assertSameBits(
        Catalogue.stencil(fold),
        stencil -> {
          float[] target = new float[999];
          stencil.run(source, target, table, 0.5f, rows);
          return target;
        });
  }

  /**
   * From about 3,000 bytes of vector code, C1 cannot compile a method with profiling. If it has
   * compiled it without by then, as it does when C2 is busy, the method never reaches C2.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ProductTiles",
        "MaxSumTiles",
        "PairTiles",
        "Quad6Tiles",
        "Quad5Tiles",
        "Quad4Tiles"
      })
  void noKernelIsTooLongForC1(String name) throws IOException {
    try (InputStream in = Tile.class.getResourceAsStream(name + ".class")) {
      for (MethodModel method : ClassFile.of().parse(in.readAllBytes()).methods()) {
        assertThat(method.findAttribute(Attributes.code()).orElseThrow().codeLength())
            .as("the bytes of %s", method.methodName())
            .isLessThan(2600);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void moversGiveTheSameBitsInBothForms(int stride) {
    int[] sources =
        IntStream.range(0, 200)
            .map(i -> i % 7 == 0 ? Moves.PADDING : i * stride + i / 21)
            .toArray();
    Moves moves = Moves.of(sources, stride, 450, 230);
    float[] source = words(999, Arithmetic.PAIRS);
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

  private float[] words(int count, Arithmetic arithmetic) {
    int mask = Words.bits(Storage.filled(arithmetic.pairsPerWord(), arithmetic.topLevel()));
    float[] words = new float[count];
    for (int index = 0; index < count; index++) {
      words[index] = Words.of(random.nextInt() & mask);
    }
    return words;
  }
}
