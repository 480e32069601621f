package org.adderc.tests.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adderc.tests.support.Shell;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The flags that the launcher takes from an SDK. */
class TornadoFlagsTest {
  private static final String SCRIPT =
      "source \"$0\"; jvm_flags=(); add_tornado_flags; printf '%s\\n' \"${jvm_flags[@]}\"";

  @TempDir Path folder;

  /** macOS has bash 3.2. From 5.2 on, an ampersand that is not quoted stands for the match. */
  @ParameterizedTest
  @ValueSource(strings = {"32", ""})
  void theSdksFolderIsPutInAsItIs(String compatibility) throws IOException {
    assertThat(flags("5.2.0-jdk25", "25.0.2", compatibility))
        .containsExactly("-XX:+EnableJVMCI", "--module-path=" + folder + "/R & D/share");
  }

  @ParameterizedTest
  @CsvSource({"5.2.0-jdk25, 27", "5.2.0-jdk21, 25", "6.0.0, 25"})
  void anSdkThatCannotRunAddsNoneSoThatTheJvmStartsAndExplains(String sdk, String jdk)
      throws IOException {
    assertThat(flags(sdk, jdk, "")).isEmpty();
  }

  private List<String> flags(String sdkVersion, String jdkVersion, String compatibility)
      throws IOException {
    Path sdk = folder.resolve("R & D");
    Files.writeString(
        Files.createDirectories(sdk.resolve("etc")).resolve("tornado.release"),
        "version=" + sdkVersion);
    Files.write(
        sdk.resolve("tornado-argfile.template"),
        List.of("-XX:+EnableJVMCI", "--module-path .:${TORNADOVM_HOME}/share"));
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"" + jdkVersion + "\"");
    return new Shell(folder)
        .with("JAVA_HOME", folder)
        .with("TORNADOVM_HOME", sdk)
        .with("BASH_COMPAT", compatibility)
        .run(
            "bash",
            "-c",
            SCRIPT,
            Path.of(System.getProperty("adderc.root"), "scripts/tornado-flags.sh"))
        .strip()
        .lines()
        .toList();
  }
}
