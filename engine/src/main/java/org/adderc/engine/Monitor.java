package org.adderc.engine;

import java.util.Map;
import java.util.concurrent.CancellationException;

/** Where long work reports its progress and its warnings, and learns that it should stop. */
public interface Monitor {
  /** Discards everything, and never cancels. */
  Monitor SILENT =
      new Monitor() {
        @Override
        public void progress(String task, long done, long total, Map<String, Double> figures) {}

        @Override
        public void warn(String sentence) {}
      };

  /**
   * Reports how far a task is. Call it once per batch or step.
   *
   * @param figures measurements to show beside the progress, in their order
   * @throws CancellationException if the caller no longer wants the result
   */
  void progress(String task, long done, long total, Map<String, Double> figures);

  default void progress(String task, long done, long total) {
    progress(task, done, total, Map.of());
  }

  /** Tells the user something that does not stop the work. */
  void warn(String sentence);

  /** The same, for a trial whose result the user will not get. */
  default Monitor withoutWarnings() {
    Monitor outer = this;
    return new Monitor() {
      @Override
      public void progress(String task, long done, long total, Map<String, Double> figures) {
        outer.progress(task, done, total, figures);
      }

      @Override
      public void warn(String sentence) {}
    };
  }
}
