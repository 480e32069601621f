package org.adderc.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code ./adderc} in a copy of the checkout that has never been built. */
@Tag("slow")
class LauncherTest {
  private static final String LENET = "examples/fashion/lenet.onnx";

  @TempDir static Path folder;
  private static Path checkout;
  private static Outcome firstCommand;

  @BeforeAll
  static void copyTheSourcesAndRunTheFirstCommand() throws IOException, InterruptedException {
    checkout = folder.resolve("a checkout");
    copySources(Examples.ROOT, checkout);
    firstCommand = launch(Map.of(), "convert", LENET, "--data", "examples/fashion", "--quiet");
  }

  @Test
  void theFirstCommandBuildsAndConvertsWithNoNoise() {
    assertThat(firstCommand.text()).startsWith("Layer").containsPattern("Accuracy.* 91.07% +\\d");
    assertThat(firstCommand.err()).isEmpty();
    assertThat(checkout.resolve("examples/fashion/lenet.adder.onnx")).isNotEmptyFile();
  }

  @Test
  void classesComeFromTheArchiveAndADamagedOneIsHarmless()
      throws IOException, InterruptedException {
    Map<String, String> logging = Map.of("JAVA_OPTS", "-Xlog:class+load");
    assertThat(launch(logging, "--version").text()).contains("cli.Main source: shared objects");

    Path archive = archive();
    Files.delete(archive);
    Files.writeString(archive, "damaged");
    Outcome outcome = launch(Map.of(), "inspect", LENET, "--json");
    Files.delete(archive);

    assertThat(outcome.json().get("weights").getAsInt()).isEqualTo(61_470);
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void exitCodesAndErrorsPassThrough() throws IOException, InterruptedException {
    assertThat(launch(Map.of(), "inspect", "no such.onnx").error(1)).contains("no such.onnx");
    assertThat(launch(Map.of(), "inspect").error(2)).contains("MODEL");
  }

  /** The shell makes the name, since this JVM may have no locale either. */
  @ParameterizedTest
  @ValueSource(strings = {"", "LC_ALL=C", "LANG=xx_YY.UTF-8"})
  void pathsWithAccentsNeedNoLocale(String setting) throws IOException, InterruptedException {
    String script =
        "unset LANG LC_ALL LC_CTYPE; name=$'mod\\303\\250le.onnx'; cp %s $name; %s ./adderc inspect $name --json; rm $name"
            .formatted(LENET, setting);

    Outcome outcome = run(Map.of(), List.of("bash", "-c", script));

    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.json().get("weights").getAsInt()).isEqualTo(61_470);
  }

  @Test
  void aJavaHomeWithNoSuitableJdkIsPassedOver() throws IOException, InterruptedException {
    String path = System.getProperty("java.home") + "/bin:" + System.getenv("PATH");

    assertThat(launch(Map.of("JAVA_HOME", folder.toString(), "PATH", path), "--version").text())
        .startsWith("adderc ");
  }

  private static Path archive() throws IOException {
    try (Stream<Path> files = Files.list(checkout.resolve("cli/target"))) {
      return files.filter(file -> file.toString().endsWith(".jsa")).findFirst().orElseThrow();
    }
  }

  private static Outcome launch(Map<String, String> environment, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("./adderc"));
    command.addAll(List.of(args));
    return run(environment, command);
  }

  private static Outcome run(Map<String, String> environment, List<String> command)
      throws IOException, InterruptedException {
    Path out = folder.resolve("out.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(checkout.toFile()).redirectOutput(out.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    String err = process.errorReader().readAllAsString();
    return new Outcome(process.waitFor(), Files.readString(out), err);
  }

  private static void copySources(Path from, Path to) throws IOException {
    Set<String> skipped = Set.of("target", ".git");
    Files.walkFileTree(
        from,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes)
              throws IOException {
            if (skipped.contains(directory.getFileName().toString())) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            Files.createDirectories(to.resolve(from.relativize(directory)));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            Files.copy(file, to.resolve(from.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
            return FileVisitResult.CONTINUE;
          }
        });
  }
}
