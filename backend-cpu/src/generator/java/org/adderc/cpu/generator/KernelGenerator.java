package org.adderc.cpu.generator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adderc.cpu.generator.formula.BlockPrinter;
import org.adderc.cpu.generator.formula.FoldPrinter;
import org.adderc.cpu.generator.formula.FormulaPrinter;
import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.tile.TilePrinter;
import org.adderc.cpu.generator.train.TrainingPrinter;

/**
 * Writes every generated kernel. The source names no vector width: it runs at the preferred one of
 * the JVM that loads it.
 */
public final class KernelGenerator {
  private KernelGenerator() {}

  public static List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    sources.addAll(TilePrinter.sources());
    sources.addAll(FormulaPrinter.sources());
    sources.addAll(BlockPrinter.sources());
    sources.addAll(FoldPrinter.sources());
    sources.addAll(TrainingPrinter.sources());
    return sources;
  }

  /** Takes the source root to write to, which holds nothing else. */
  public static void main(String[] arguments) throws IOException {
    Path root = Path.of(arguments[0]);
    Set<Path> current = new HashSet<>();
    for (Source source : sources()) {
      Path file = root.resolve(source.path());
      current.add(file);
      // An untouched file spares the module a recompilation.
      if (!Files.exists(file) || !Files.readString(file).equals(source.text())) {
        Files.createDirectories(file.getParent());
        Files.writeString(file, source.text());
      }
    }
    deleteOthers(root, current);
  }

  /** A kernel left by the build of an earlier version may no longer compile. */
  private static void deleteOthers(Path root, Set<Path> current) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        if (file.toString().endsWith(".java") && !current.contains(file)) {
          Files.delete(file);
        }
      }
    }
  }
}
