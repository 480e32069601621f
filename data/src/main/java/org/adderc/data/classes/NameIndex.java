package org.adderc.data.classes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adderc.data.file.Names;

/** Finds a class in a list, though a folder's name may spell it differently. */
final class NameIndex {
  /** What {@link #find} returns for a name that means no class, or several. */
  static final int NONE = -1;

  private static final Pattern SYNSET = Pattern.compile("^n\\d{8}(?!\\d)");
  private static final Pattern SEPARATORS = Pattern.compile("[\\s_-]+");

  /** The ways to compare names, strictest first. */
  private static final List<Function<String, List<String>>> SPELLINGS =
      List.of(
          name -> List.of(Names.composed(name)),
          name -> List.of(plain(name)),
          name -> SYNSET.matcher(name).results().map(MatchResult::group).toList(),
          NameIndex::synonyms);

  private final List<Map<String, Integer>> bySpelling = new ArrayList<>();

  NameIndex(List<String> names) {
    for (Function<String, List<String>> spelling : SPELLINGS) {
      Map<String, Integer> numbers = new HashMap<>();
      for (int number = 0; number < names.size(); number++) {
        for (String key : spelling.apply(names.get(number))) {
          numbers.merge(key, number, (_, _) -> NONE);
        }
      }
      bySpelling.add(numbers);
    }
  }

  /** Returns a name's place in the list, or {@link #NONE}. */
  int find(String name) {
    for (int way = 0; way < SPELLINGS.size(); way++) {
      for (String key : SPELLINGS.get(way).apply(name)) {
        Integer number = bySpelling.get(way).get(key);
        if (number != null) {
          return number;
        }
      }
    }
    return NONE;
  }

  /** As in "n01440764 tench, Tinca tinca". */
  private static List<String> synonyms(String name) {
    return Stream.of(SYNSET.matcher(name).replaceFirst("").split(",", -1))
        .map(NameIndex::plain)
        .filter(synonym -> !synonym.isEmpty())
        .distinct()
        .toList();
  }

  private static String plain(String name) {
    String lowerCase = Names.composed(name).toLowerCase(Locale.ROOT);
    return SEPARATORS.matcher(lowerCase).replaceAll(" ").strip();
  }
}
