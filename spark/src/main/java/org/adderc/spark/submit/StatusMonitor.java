package org.adderc.spark.submit;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adderc.console.output.Status;
import org.adderc.engine.Monitor;

/** Shows progress and warnings as the {@code adderc} command does, and remembers the warnings. */
final class StatusMonitor implements Monitor {
  private final Status status;
  private final Set<String> warnings = new LinkedHashSet<>();

  StatusMonitor(Status status) {
    this.status = status;
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {
    status.show(task, done, total, figures);
  }

  @Override
  public synchronized void warn(String sentence) {
    warnings.add(sentence);
    status.onWarning(sentence);
  }
}
