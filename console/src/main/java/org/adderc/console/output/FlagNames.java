package org.adderc.console.output;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewords the library's messages for a command line. The library names its own options and methods,
 * as in {@code TrainOptions.recipe(PAPER)}, and here they become flags and commands.
 */
public final class FlagNames {
  private static final Pattern OPTION =
      Pattern.compile(
          "(?<![\\w/\\\\])(?:Load|Image|Convert|Quantize|Train)Options\\.([a-z][A-Za-z]*)"
              + "(?:\\(([\\w., ]*)\\))?");
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?<![\\w/\\\\])(?:Adderc\\.(convert|train|quantize)|Model\\.evaluate)\\b(?!\\.\\w)");

  /** Every other flag is its option's name, with a hyphen before each capital. */
  private static final Map<String, String> IRREGULAR =
      Map.of("classNames", "--classes", "byteRange", "--pixel-range", "autoTerms", "--terms auto");

  private FlagNames() {}

  public static String translate(String message) {
    String withFlags = OPTION.matcher(message).replaceAll(o -> Matcher.quoteReplacement(flag(o)));
    return COMMAND.matcher(withFlags).replaceAll(FlagNames::command);
  }

  public static List<String> translate(List<String> messages) {
    return messages.stream().map(FlagNames::translate).toList();
  }

  private static String flag(MatchResult option) {
    String name = option.group(1);
    String regular = "--" + name.replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    String flag = IRREGULAR.getOrDefault(name, regular);
    String arguments = option.group(2);
    if (arguments == null || arguments.isEmpty() || arguments.equals("true")) {
      return flag;
    }
    return flag + " " + value(arguments).replace(", ", name.equals("shape") ? "x" : ",");
  }

  /** A constant becomes its word. A single capital stands for any value, and stays. */
  private static String value(String arguments) {
    boolean isConstant = arguments.matches("[A-Z][A-Z_]+");
    return isConstant ? arguments.toLowerCase(Locale.ROOT).replace('_', '-') : arguments;
  }

  private static String command(MatchResult method) {
    return "`adderc " + (method.group(1) == null ? "eval" : method.group(1)) + "`";
  }
}
