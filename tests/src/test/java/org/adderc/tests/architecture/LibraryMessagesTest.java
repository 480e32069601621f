package org.adderc.tests.architecture;

import static org.adderc.tests.cli.Outcome.adderc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adderc.console.output.FlagNames;
import org.adderc.tests.cli.Examples;
import org.junit.jupiter.api.Test;

/** A program that embeds the library has no flags, so its messages name the library's options. */
class LibraryMessagesTest {
  private static final List<String> LIBRARY =
      List.of(
          "ir",
          "frontend-onnx",
          "passes",
          "backend-cpu",
          "backend-gpu",
          "data",
          "engine",
          "convert",
          "train",
          "runtime");

  /** They make the keys of checkpoints, which stay as they were first stored. */
  private static final Set<String> KEY_MAKERS = Set.of("Identity.java", "ClusterVenue.java");

  private static final Pattern LITERAL = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\.)*+\"");
  private static final Pattern KEY = Pattern.compile("\"(--[a-z-]+|%d over all --workers)\"");
  private static final Pattern FLAG_OR_COMMAND =
      Pattern.compile("(?<!-)--(?!add-modules)[a-z]|adderc (convert|train|quantize|eval)\\b");
  private static final Pattern OPTION = Pattern.compile("\\b([A-Z][a-z]+Options)\\.([a-z]\\w*)");

  @Test
  void theyNameNoFlagAndNoCommand() throws IOException {
    assertThat(literals()).filteredOn(text -> FLAG_OR_COMMAND.matcher(text).find()).isEmpty();
  }

  @Test
  void eachOptionThatTheyNameExistsAndBecomesAFlag() throws IOException, ClassNotFoundException {
    List<MatchResult> options =
        literals().stream().flatMap(text -> OPTION.matcher(text).results()).toList();
    String help = adderc("train", "--help").text().replace("[no-]", "");

    assertThat(options).isNotEmpty();
    for (MatchResult option : options) {
      Class<?> builder = Class.forName("org.adderc." + option.group(1) + "$Builder");
      assertThat(builder.getMethods()).extracting(Method::getName).contains(option.group(2));
      assertThat(help).containsPattern(FlagNames.translate(option.group()) + "[^a-z-]");
    }
  }

  private static List<String> literals() throws IOException {
    List<String> literals = new ArrayList<>();
    for (Path source : sources()) {
      boolean makesKeys = KEY_MAKERS.contains(source.getFileName().toString());
      LITERAL
          .matcher(Files.readString(source))
          .results()
          .map(MatchResult::group)
          .filter(literal -> !makesKeys || !KEY.matcher(literal).matches())
          .forEach(literals::add);
    }
    return literals;
  }

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : LIBRARY) {
      try (Stream<Path> files = Files.walk(Examples.ROOT.resolve(module, "src/main/java"))) {
        files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
      }
    }
    return sources;
  }
}
