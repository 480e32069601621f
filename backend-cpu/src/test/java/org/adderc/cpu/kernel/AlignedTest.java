package org.adderc.cpu.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlignedTest {
  /** Prints the first aligned index, and the length that a tiny array is given. */
  public static void main(String[] arguments) {
    System.out.print(Aligned.START + " " + Aligned.floats(100).length);
  }

  /** Headers are 16 bytes, or 12 if compact. Half a region of 2 MB holds 262,144 floats. */
  @ParameterizedTest
  @CsvSource({
    "-XX:+UseG1GC -XX:G1HeapRegionSize=2m -XX:-UseCompactObjectHeaders, 12 262144",
    "-XX:+UseG1GC -XX:G1HeapRegionSize=2m -XX:+UseCompactObjectHeaders, 13 262144",
    "-XX:+UseSerialGC -XX:ObjectAlignmentInBytes=64 -XX:+UseCompactObjectHeaders, 13 100"
  })
  void arraysFollowTheJvmsLayout(String flags, String expected) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags.split(" ", -1)));
    command.addAll(List.of("-Xshare:off", "-cp", System.getProperty("java.class.path")));
    command.add(AlignedTest.class.getName());

    Process child = new ProcessBuilder(command).start();

    assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEqualTo(expected);
  }
}
