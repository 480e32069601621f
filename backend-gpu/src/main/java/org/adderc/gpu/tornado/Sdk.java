package org.adderc.gpu.tornado;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adderc.core.AddercException;
import org.adderc.ir.io.Names;
import org.jspecify.annotations.Nullable;

/** Checks that this JVM can run TornadoVM, and says what is missing if it cannot. */
final class Sdk {
  private static final String HOW_TO_GET =
      "get the TornadoVM 5.2.0 SDK for JDK 25 from https://github.com/beehive-lab/TornadoVM and set TORNADOVM_HOME to its folder, or use the device opencl, which needs none";

  /** TornadoVM 5 is built on one JDK's JVMCI, which JDK 27 no longer has at all. */
  private static final int JDK = 25;

  private static final String VERSION_KEY = "version=";

  /** The SDK asks for these too, but runs without them. */
  private static final Set<String> OPTIONAL_FLAGS =
      Set.of("-server", "-XX:+UseParallelGC", "-Dstdout.encoding");

  private Sdk() {}

  /** Returns the jar of TornadoVM's API, as this JVM has loaded it. */
  static Path requireApi() {
    Optional<Path> api =
        ModuleLayer.boot()
            .configuration()
            .findModule("tornado.api")
            .flatMap(module -> module.reference().location())
            .map(Path::of);
    String home = System.getenv("TORNADOVM_HOME");
    if (api.isEmpty() || home != null) {
      requireSupported(home, Runtime.version().feature());
      requireFlags(home, ManagementFactory.getRuntimeMXBean().getInputArguments());
    }
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw new AddercException("TornadoVM kernels are compiled by javac; run on a JDK, not a JRE");
    }
    if (ClassLoader.getSystemResource(Kernels.class.getName().replace('.', '/') + ".class")
        == null) {
      throw new AddercException("TornadoVM needs adderc-backend-gpu on the JVM's own class path");
    }
    return api.orElseThrow(
        () -> new AddercException("this JVM's module path does not hold TornadoVM; " + HOW_TO_GET));
  }

  /** An SDK that does not state its version is given the benefit of the doubt. */
  static void requireSupported(@Nullable String home, int jdk) {
    if (jdk != JDK) {
      throw new AddercException(
          "TornadoVM 5 runs only on JDK %d, and this is JDK %d; set JAVA_HOME to a JDK %d, or use the device opencl"
              .formatted(JDK, jdk, JDK));
    }
    Optional<String> version = Optional.ofNullable(home).map(Path::of).flatMap(Sdk::version);
    if (version.isPresent() && !version.get().matches("5\\..*-jdk" + JDK + ".*")) {
      throw new AddercException(
          "TORNADOVM_HOME, %s, holds TornadoVM %s, and adderc supports only version 5 for JDK %d; %s"
              .formatted(home, Names.printable(version.get()), JDK, HOW_TO_GET));
    }
  }

  private static Optional<String> version(Path home) {
    Path file = home.resolve("etc/tornado.release");
    return (Files.isRegularFile(file) ? lines(file) : Stream.<String>empty())
        .filter(line -> line.startsWith(VERSION_KEY))
        .map(line -> line.substring(VERSION_KEY.length()).strip())
        .findFirst();
  }

  static void requireFlags(@Nullable String home, List<String> given) {
    if (home == null || home.isEmpty()) {
      throw new AddercException("TORNADOVM_HOME is not set; " + HOW_TO_GET);
    }
    Set<String> present = given.stream().map(Sdk::flagName).collect(Collectors.toSet());
    List<String> missing =
        wantedFlags(Path.of(home))
            .filter(flag -> !present.contains(flag) && !OPTIONAL_FLAGS.contains(flag))
            .distinct()
            .toList();
    if (!missing.isEmpty()) {
      throw new AddercException(
          "this JVM lacks TornadoVM's flags %s; start java with @%s"
              .formatted(String.join(" ", missing), Path.of(home, "tornado-argfile")));
    }
  }

  private static Stream<String> wantedFlags(Path home) {
    Path file =
        Stream.of("tornado-argfile", "tornado-argfile.template")
            .map(home::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElseThrow(
                () ->
                    new AddercException(
                        "TORNADOVM_HOME, %s, has no tornado-argfile; %s"
                            .formatted(home, HOW_TO_GET)));
    return lines(file).filter(line -> line.startsWith("-")).map(Sdk::flagName);
  }

  private static Stream<String> lines(Path file) {
    try {
      return Files.readAllLines(file).stream();
    } catch (IOException e) {
      throw new AddercException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private static String flagName(String flag) {
    return flag.strip().split("[=\\s]", 2)[0];
  }
}
