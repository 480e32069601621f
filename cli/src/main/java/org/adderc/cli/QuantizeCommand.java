package org.adderc.cli;

import java.nio.file.Path;
import org.adderc.Adderc;
import org.adderc.QuantizeOptions;
import org.adderc.console.Subcommand;
import org.adderc.console.flags.Converters;
import org.adderc.console.flags.LoadFlags;
import org.adderc.console.flags.SamplesFlag;
import org.adderc.console.flags.SeedFlag;
import org.adderc.console.output.Report;
import org.adderc.console.output.Status;
import org.adderc.passes.quantize.Grid;
import org.adderc.runtime.files.Outputs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Put an AdderNet's adder layers on integers of 4 to 8 bits.")
final class QuantizeCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL", description = "The AdderNet, as an ONNX file.")
  private Path model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "Where to write it. Default: NAME.intN.onnx, beside NAME.onnx.")
  private @Nullable Path output;

  @Option(
      names = "--data",
      paramLabel = "DATA",
      description =
          "Images to calibrate on; labels are used only to report accuracy. Default: synthetic images, which are worse.")
  private @Nullable Path data;

  @Option(
      names = "--bits",
      paramLabel = "N",
      converter = Converters.Bits.class,
      description = "The width of inputs and weights, from 4 to 8. Default: 8.")
  private int bits = Grid.MOST_BITS;

  @Mixin private SamplesFlag samples = new SamplesFlag();
  @Mixin private LoadFlags load = new LoadFlags();
  @Mixin private SeedFlag seed = new SeedFlag();

  @Override
  protected Report execute(Status status) {
    QuantizeOptions.Builder options =
        QuantizeOptions.builder().bits(bits).seed(seed.value()).options(load.toOptions(status));
    samples.count().ifPresent(options::samples);
    if (data != null) {
      options.data(data);
    }
    Path target = output != null ? output : Outputs.beside(model, "int" + bits);
    return new QuantizationReport(Adderc.quantize(model, target, options.build()));
  }
}
