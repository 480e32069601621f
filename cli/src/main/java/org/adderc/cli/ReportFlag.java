package org.adderc.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.adderc.cli.report.ReportPage;
import org.adderc.cli.report.Setup;
import org.adderc.cli.report.Subject;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.output.Report;
import org.adderc.ir.io.Names;
import org.adderc.runtime.files.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flag that has a command describe its work on a page. */
final class ReportFlag {
  private static final Duration TURN = Duration.ofMillis(200);

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a page that compares the two models. It works offline.")
  private @Nullable Path file;

  /** Refuses a page that could not be written, before any long work is done for it. */
  void check(Path model, Path output, Optional<Path> data) {
    if (file == null) {
      return;
    }
    if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.html?")) {
      throw wrongUsage("the report's name must end in .html, not '" + file + "'");
    }
    if (file.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
      throw wrongUsage("the model and the report cannot both be written to " + file);
    }
    Outputs.requireWritable(
        file, Stream.concat(Stream.of(model), data.stream()).toArray(Path[]::new));
  }

  /** Writes the page if one was asked for, and adds that to what is printed. */
  Report write(Report printed, Subject subject, Path model, Optional<Path> data, LoadFlags load) {
    if (file == null) {
      return printed;
    }
    Setup setup =
        new Setup(model, data, load.shape(), load.device(), load.threads(), ReportFlag::millis);
    ReportPage.write(file, subject, setup);
    return new WithPage(printed, file);
  }

  private static double millis(Runnable work) {
    return Timing.measure(work, TURN, _ -> {}).medianMillis();
  }

  private ParameterException wrongUsage(String message) {
    return new ParameterException(command.commandLine(), message);
  }

  private record WithPage(Report printed, Path page) implements Report {
    @Override
    public void print(PrintWriter out) {
      printed.print(out);
      out.println("Wrote " + Names.printable(page.toString()));
    }

    @Override
    public JsonObject toJson() {
      JsonObject json = printed.toJson();
      json.addProperty("report", page.toString());
      return json;
    }
  }
}
