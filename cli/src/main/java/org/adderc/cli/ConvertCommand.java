package org.adderc.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.adderc.Adderc;
import org.adderc.Conversion;
import org.adderc.ConvertOptions;
import org.adderc.ProgressListener;
import org.adderc.Training;
import org.adderc.cli.report.LearningCurve;
import org.adderc.cli.report.Subject;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.ConversionFlags;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.flags.SeedFlag;
import org.adderc.console.flags.TrainFlags;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.runtime.files.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Turn a CNN into an AdderNet.")
final class ConvertCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL", description = "The CNN, as an ONNX file.")
  private Path model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Where to write it. Default: NAME.adder.onnx, beside NAME.onnx.")
  private @Nullable Path output;

  @Option(
      names = "--data",
      paramLabel = "DATA",
      description =
          "Images to fit the layers on; labels are used only to report accuracy. Default: synthetic images, which are worse.")
  private @Nullable Path data;

  @Mixin private ConversionFlags conversion = new ConversionFlags();
  @Mixin private TrainFlags training = new TrainFlags();
  @Mixin private ReportFlag page = new ReportFlag();
  @Mixin private LoadFlags load = new LoadFlags();
  @Mixin private SeedFlag seed = new SeedFlag();

  @Override
  protected Report execute(Status status) {
    Path target = output != null ? output : Outputs.beside(model, "adder");
    if (data == null && conversion.limitsDrop()) {
      throw wrongUsage("--max-drop needs --data to measure the drop on");
    }
    Optional<Path> samples = Optional.ofNullable(data);
    page.check(model, target, samples);
    if (!training.asksForTraining()) {
      Conversion done = Adderc.convert(model, target, options(status));
      return page.write(new ConversionReport(done), new Subject(done), model, samples, load);
    }
    if (data == null) {
      throw wrongUsage("--epochs needs --data to train on");
    }
    LearningCurve curve = new LearningCurve(status);
    Training done;
    try (Interruption listener = new Interruption(curve)) {
      done = Adderc.train(model, target, training.toBuilder(options(listener)).build());
    }
    return page.write(new TrainingReport(done), new Subject(done, curve), model, samples, load);
  }

  private ConvertOptions options(ProgressListener listener) {
    ConvertOptions.Builder options =
        conversion.toBuilder().seed(seed.value()).options(load.toOptions(listener));
    if (data != null) {
      options.data(data);
    }
    return options.build();
  }
}
