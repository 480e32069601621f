package org.adderc.data.format;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The role that a name gives to a folder, a file or an array. */
public enum Part {
  TRAINING("train|training|trainset"),
  VALIDATION("val|valid|validation"),
  TEST("test|testing|testset|t10k"),
  /** The name gives no role. */
  UNSPLIT("(?!)");

  private static final Pattern SEPARATORS = Pattern.compile("^[\\W_]+|(?<![\\W_])[\\W_]++$");

  private static final String NEW_CAPITAL = "(?<=[a-z])(?=[A-Z])";
  private static final String WORD_START = "(?:(?<![A-Za-z])|" + NEW_CAPITAL + ")";
  private static final String WORD_END =
      "(?:(?![A-Za-z])|" + NEW_CAPITAL + "|(?=(?i:label|image)))";

  private final Pattern word;

  Part(String words) {
    this.word = Pattern.compile(WORD_START + "(?i:" + words + ")" + WORD_END);
  }

  /**
   * Finds the role in a name such as {@code x_train}, {@code trainLabels} or {@code t10k-images}.
   */
  static Part namedIn(String name) {
    for (Part part : values()) {
      if (part.word.matcher(name).find()) {
        return part;
      }
    }
    return UNSPLIT;
  }

  /** Whether a name is a role and nothing else. */
  static boolean isExactly(String name) {
    return namedIn(name).word.matcher(name).matches();
  }

  /** Returns what a name says besides this role: {@code x} for {@code x_train}. */
  String removeFrom(String name) {
    Matcher matcher = word.matcher(name);
    return matcher.find() ? SEPARATORS.matcher(matcher.replaceFirst("")).replaceAll("") : name;
  }
}
