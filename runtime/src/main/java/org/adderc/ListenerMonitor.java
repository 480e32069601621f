package org.adderc;

import java.util.Map;
import java.util.concurrent.CancellationException;
import org.adderc.engine.Monitor;

/** Passes the runtime's reports on to the caller's listener. */
record ListenerMonitor(ProgressListener listener) implements Monitor {
  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {
    listener.onProgress(new Progress(task, done, total, figures));
    if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("cancelled during: " + task);
    }
  }

  @Override
  public void warn(String sentence) {
    listener.onWarning(sentence);
  }
}
