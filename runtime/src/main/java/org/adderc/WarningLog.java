package org.adderc;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adderc.engine.Monitor;

/** Passes each warning on once, and remembers it. */
final class WarningLog implements Monitor {
  private final Monitor next;
  private final Set<String> warnings = new LinkedHashSet<>();

  WarningLog(Monitor next) {
    this.next = next;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {
    next.progress(task, done, total, figures);
  }

  @Override
  public void warn(String sentence) {
    if (warnings.add(sentence)) {
      next.warn(sentence);
    }
  }
}
