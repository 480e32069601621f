package org.adderc.console;

import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.adderc.console.output.Errors;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads arguments, and reports wrong usage, in the same way for every program. */
public final class Console {
  private Console() {}

  /** Runs the command that the arguments name, and returns its exit code. */
  public static int execute(
      CommandLine commandLine, PrintWriter out, PrintWriter err, String... args) {
    int exitCode =
        configured(commandLine)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((mistake, _) -> wrongUsage(mistake))
            .execute(args);
    if (out.checkError() && exitCode == ExitCode.OK) {
      Errors.print(err, "standard output could not be written");
      return ExitCode.SOFTWARE;
    }
    err.flush();
    return exitCode;
  }

  /** Sets the fields of an object that declares flags, or throws {@link ParameterException}. */
  public static <T> T parse(T flags, String... args) {
    configured(new CommandLine(flags)).parseArgs(args);
    return flags;
  }

  private static CommandLine configured(CommandLine commandLine) {
    return commandLine
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Path.class, Console::path);
  }

  /** The launchers choose a locale, but a jar that is started by hand may have none. */
  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      boolean undecoded = text.indexOf('\uFFFD') >= 0;
      throw new TypeConversionException(
          undecoded
              ? "this locale cannot spell the path '%s'; set LC_ALL=C.UTF-8".formatted(text)
              : "'%s' is no path: %s".formatted(text, e.getReason()));
    }
  }

  private static int wrongUsage(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    String advice = "See '" + command.getCommandSpec().qualifiedName() + " --help'.";
    String message = String.valueOf(mistake.getMessage());
    if (mistake instanceof UnmatchedArgumentException unmatched) {
      if (command.getParent() == null && !unmatched.isUnknownOption()) {
        message = "there is no command '" + unmatched.getUnmatched().getFirst() + "'";
      }
      if (!unmatched.getSuggestions().isEmpty()) {
        advice = "Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "? " + advice;
      }
    }
    Errors.print(command.getErr(), message + "\n" + advice);
    return ExitCode.USAGE;
  }
}
