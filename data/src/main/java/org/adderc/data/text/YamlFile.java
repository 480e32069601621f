package org.adderc.data.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads as much of YAML as a data set's description needs: top-level texts and lists of them. */
public final class YamlFile {
  private static final String QUOTED = "\"[^\"]*+\"|'[^']*+'";
  private static final Pattern ENTRY = Pattern.compile("[\"']?(\\w+)[\"']?\\s*:(\\s.*|)");
  private static final Pattern CONTENT =
      Pattern.compile("(?:(?<![^\\s\\[,])(?:" + QUOTED + ")|[^#]|(?<=\\S)#)*+");
  private static final Pattern FLOW_ITEM = Pattern.compile(QUOTED + "|[^,\\s][^,]*+");

  private YamlFile() {}

  /** Each key's values. Nested mappings come back as their lines of text. */
  public static Map<String, List<String>> parse(TextFile file) {
    Map<String, List<String>> lines = new HashMap<>();
    List<String> current = new ArrayList<>();
    for (String line : file.text().lines().map(YamlFile::withoutComment).toList()) {
      Matcher entry = ENTRY.matcher(line);
      boolean startsEntry = entry.matches();
      if (startsEntry) {
        current = new ArrayList<>();
        lines.put(entry.group(1), current);
      }
      String text = TextFile.trim(startsEntry ? entry.group(2) : line);
      if (!text.isEmpty() && !text.equals("---") && !text.equals("...")) {
        current.add(text);
      }
    }
    lines.replaceAll((_, own) -> values(own));
    return lines;
  }

  private static List<String> values(List<String> lines) {
    String joined = String.join(" ", lines);
    List<String> items = lines.stream().map(line -> line.replaceFirst("^-\\s+", "")).toList();
    if (joined.startsWith("[") && joined.endsWith("]")) {
      String inside = joined.substring(1, joined.length() - 1);
      items = FLOW_ITEM.matcher(inside).results().map(MatchResult::group).toList();
    }
    return items.stream()
        .map(TextFile::trim)
        .filter(item -> !item.equals("null") && !item.equals("~"))
        .map(item -> item.matches(QUOTED) ? item.substring(1, item.length() - 1) : item)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static String withoutComment(String line) {
    Matcher content = CONTENT.matcher(line);
    return content.lookingAt() ? content.group() : line;
  }
}
