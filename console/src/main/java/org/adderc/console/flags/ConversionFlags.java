package org.adderc.console.flags;

import org.adderc.ConvertOptions;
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
      names = "--max-drop",
      paramLabel = "POINTS",
      converter = Converters.Points.class,
      description =
          "Convert only as much as loses at most this many points of accuracy, on held-out training images.")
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
