package org.adderc.cpu.generator.source;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The parts that the generated classes of {@code org.adderc.cpu.kernel} have in common. */
public final class VectorClass {
  public static final String PACKAGE = "org.adderc.cpu.kernel";

  private static final Pattern WORD_START = Pattern.compile("_(.)");

  private VectorClass() {}

  /** Starts a class of vector kernels, with a species for each type of lane. */
  public static Source open(String name, String contents) {
    Source out =
        new Source(
            PACKAGE,
            name,
            "static jdk.incubator.vector.VectorOperators.*",
            "jdk.incubator.vector.*");
    out.line("/** The vector %s. */", contents).open("final class %s", name);
    out.line("private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;");
    String species = "private static final VectorSpecies<%s> %s = FLOATS.withLanes(%s.class);";
    for (List<String> lane :
        List.of(
            List.of("Integer", "INTS", "int"),
            List.of("Short", "SHORTS", "short"),
            List.of("Byte", "BYTES", "byte"))) {
      out.line(species, lane.toArray());
    }
    out.line("private static final int LANES = FLOATS.length();").blank();
    return out.line("private %s() {}", name).blank();
  }

  /** Starts a class of their scalar forms. */
  public static Source openScalar(String name) {
    return new Source(PACKAGE, name)
        .open("final class %s", name)
        .line("private %s() {}", name)
        .blank();
  }

  /** The name of the method for an enum's constant: "affineSum" for AFFINE_SUM. */
  public static String method(String constant) {
    return WORD_START
        .matcher(constant.toLowerCase(Locale.ROOT))
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }
}
