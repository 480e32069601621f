package org.adderc.console.output;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adderc.core.AddercException;
import org.adderc.ir.io.Names;

/** Turns any failure into a line or two on standard error. */
public final class Errors {
  private static final int DEEPEST_CAUSE = 16;

  private Errors() {}

  public static void print(PrintWriter err, Throwable failure, boolean withStackTrace) {
    print(err, describe(failure));
    if (withStackTrace) {
      failure.printStackTrace(err);
      err.flush();
    }
  }

  public static void print(PrintWriter err, String message) {
    String separator = System.lineSeparator();
    Stream<String> lines = FlagNames.translate(message).lines();
    err.println("error: " + lines.map(Names::printable).collect(Collectors.joining(separator)));
    err.flush();
  }

  private static String describe(Throwable failure) {
    return switch (failure) {
      case AddercException e -> String.valueOf(e.getMessage());
      case Throwable e when ranOutOfMemory(e) -> outOfMemory();
      case CancellationException e -> String.valueOf(e.getMessage());
      case UncheckedIOException e -> "a file could not be read or written: " + e.getMessage();
      default ->
          "adderc failed unexpectedly: %s%nThis is a bug. Run again with --verbose for the stack trace to report."
              .formatted(failure.toString().lines().findFirst().orElse(""));
    };
  }

  /** Looks through causes too, as a worker thread's failure arrives wrapped. */
  private static boolean ranOutOfMemory(Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      if (cause instanceof OutOfMemoryError) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }

  private static String outOfMemory() {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return "out of memory, with a heap of %d MB.%nAllow more, as in JAVA_OPTS=-Xmx%dg, or use a smaller batch or fewer samples."
        .formatted(megabytes, Math.ceilDiv(2 * megabytes, 1024));
  }
}
