package org.adderc.console.flags;

import org.adderc.ConvertOptions;
import org.adderc.convert.TermChoice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that converts a CNN: which layers, and on how many samples. */
public final class ConversionFlags {
  @Mixin private SamplesFlag samples = new SamplesFlag();

  @Option(
      names = "--keep",
      paramLabel = "LAYER",
      description = "Leave this layer as it is. May be repeated.")
  private String[] keep = {};

  @Option(
      names = "--all-layers",
      description = "Also convert the first, the last and depthwise layers, and gates.")
  private boolean allLayers;

  @Option(
      names = "--terms",
      paramLabel = "auto|N",
      converter = Converters.Terms.class,
      description =
          "Adder terms in each layer, 1 to 6: more are closer to the CNN, and cost more. Default: --terms auto, the fewest that lose about a point; 1 for training that starts from no fit.")
  private @Nullable TermChoice terms;

  @Option(
      names = "--max-drop",
      paramLabel = "POINTS",
      converter = Converters.Points.class,
      description =
          "Lose at most this many points of accuracy, on held-out training images. Layers stay convolutions where terms cannot meet it.")
  private @Nullable Double maxDrop;

  @Option(
      names = "--bits",
      paramLabel = "N",
      converter = Converters.Bits.class,
      description = "Also quantize the adder layers, to 4 to 8 bits.")
  private @Nullable Integer bits;

  public boolean limitsDrop() {
    return maxDrop != null;
  }

  public ConvertOptions.Builder toBuilder() {
    ConvertOptions.Builder options = ConvertOptions.builder().keep(keep).allLayers(allLayers);
    if (terms != null) {
      terms.stated().ifPresentOrElse(options::terms, options::autoTerms);
    }
    if (maxDrop != null) {
      options.maxDrop(maxDrop);
    }
    if (bits != null) {
      options.bits(bits);
    }
    samples.count().ifPresent(options::samples);
    return options;
  }
}
