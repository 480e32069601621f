package org.adderc.console;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.adderc.console.output.Errors;
import org.adderc.console.output.Json;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command shares: the output flags, and how a result or a failure reaches the user. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    parameterListHeading = "%n")
public abstract class Subcommand implements Callable<Integer> {
  /** Places a flag after each command's own in the help. */
  private static final int LAST = 1000;

  @Spec private CommandSpec spec;

  @Option(names = "--json", order = LAST, description = "Print the result as one JSON object.")
  private boolean json;

  @Option(
      names = {"-q", "--quiet"},
      order = LAST + 1,
      description = "Show no progress.")
  private boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      order = LAST + 2,
      description = "Show the stack trace of an error.")
  private boolean verbose;

  @Option(
      names = {"-h", "--help"},
      order = LAST + 3,
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work. Progress and warnings go to the status; nothing is printed directly. */
  protected abstract Report execute(Status status);

  @Override
  public final Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try {
      Report report;
      try (Status status = new Status(err, progressStyle())) {
        report = execute(status);
      }
      if (json) {
        out.println(Json.text(report.toJson()));
      } else {
        report.print(out);
      }
      return ExitCode.OK;
    } catch (ParameterException wrongUsage) {
      throw wrongUsage;
    } catch (RuntimeException | Error failure) {
      Errors.print(err, namingTheModel(failure), verbose);
      return ExitCode.SOFTWARE;
    }
  }

  /** An error that ends the command with the exit code of wrong usage. */
  protected final ParameterException wrongUsage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  /** A fault that shows only once a model is planned is found far from where its file is known. */
  private Throwable namingTheModel(Throwable failure) {
    boolean isOfModel =
        failure instanceof InvalidModelException || failure instanceof UnsupportedModelException;
    if (!isOfModel || spec.positionalParameters().isEmpty()) {
      return failure;
    }
    Object model = spec.positionalParameters().getFirst().getValue();
    String message = String.valueOf(failure.getMessage());
    boolean namesItsCause =
        model == null
            || message.contains(model.toString())
            || message.startsWith("the teacher")
            || spec.options().stream()
                .map(OptionSpec::<Object>getValue)
                .anyMatch(value -> value instanceof Path && message.startsWith(value + ":"));
    return namesItsCause ? failure : new AddercException(model + ": " + message, failure);
  }

  private Status.Style progressStyle() {
    if (quiet) {
      return Status.Style.QUIET;
    }
    // Java cannot ask whether standard error is a terminal, so the launcher says.
    return Boolean.getBoolean("adderc.terminal") ? Status.Style.BAR : Status.Style.LINES;
  }
}
