package org.adderc.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.adderc.Adderc;
import org.adderc.Training;
import org.adderc.cli.report.LearningCurve;
import org.adderc.cli.report.Subject;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.TrainRunFlags;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.runtime.course.NothingToConvertException;
import org.adderc.runtime.files.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train an AdderNet. A CNN is converted first.")
final class TrainCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL", description = "A CNN or an AdderNet, as an ONNX file.")
  private Path model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Where to write it. Default: NAME.trained.onnx, beside NAME.onnx.")
  private @Nullable Path output;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DATA",
      description = "Samples to learn from. Accuracy is reported on their test split.")
  private Path data;

  @Mixin private TrainRunFlags run = new TrainRunFlags();
  @Mixin private ReportFlag page = new ReportFlag();

  @Override
  protected Report execute(Status status) {
    Path target = output != null ? output : Outputs.beside(model, "trained");
    Optional<Path> samples = Optional.of(data);
    page.check(model, target, samples);
    LearningCurve curve = new LearningCurve(status);
    Training done;
    try (Interruption listener = new Interruption(curve)) {
      done = Adderc.train(model, target, run.toOptions(data, listener));
    } catch (NothingToConvertException e) {
      throw wrongUsage(String.valueOf(e.getMessage()));
    }
    return page.write(
        new TrainingReport(done), new Subject(done, curve), model, samples, run.load());
  }
}
