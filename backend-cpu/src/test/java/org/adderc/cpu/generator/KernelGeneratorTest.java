package org.adderc.cpu.generator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import org.adderc.cpu.generator.source.Source;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shows a reviewer what a change to the printers does to the kernels. */
class KernelGeneratorTest {
  private static final String METHOD_END = "\n  }\n";

  @ParameterizedTest
  @CsvSource({
    "/MaxSumTiles, tile4x2, max_sum_4x2",
    "/PairTiles, tile4x1, pairs_4x1",
    "/Quad6Tiles, tile4x1, quads_6_4x1",
    "/Quad4Tiles, tile4x1, quads_4_4x1",
    "/VectorFormulas, affineSum, affine_sum_vector",
    "/ScalarFormulas, affineSum, affine_sum_scalar",
    "/train/, square, square",
    "/train/, sign_sign_3, sign_sign_3",
    "/train/, difference_power_1, difference_power_1",
  })
  void aKernelReadsAsItsSnapshot(String file, String name, String snapshot) throws IOException {
    String heading = "void " + name + "(";
    String text =
        KernelGenerator.sources().stream()
            .filter(source -> source.path().contains(file))
            .map(Source::text)
            .filter(source -> source.contains(heading))
            .findFirst()
            .orElseThrow();
    int start = text.lastIndexOf('\n', text.indexOf(heading)) + 1;
    String method = text.substring(start, text.indexOf(METHOD_END, start) + METHOD_END.length());
    try (InputStream expected = getClass().getResourceAsStream(snapshot + ".txt")) {
      assertEquals(new String(expected.readAllBytes(), UTF_8).replace("\r", ""), method);
    }
  }
}
