package org.adderc.spark.support;

import java.util.Map;
import org.adderc.engine.Monitor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports to Spark's log, as {@code org.adderc.spark}. */
public final class LogMonitor implements Monitor {
  private static final Logger LOG = LoggerFactory.getLogger("org.adderc.spark");

  @Override
  public void progress(String task, long done, long total, Map<String, Double> figures) {
    // Only the loss of a round is rare enough for the usual level.
    if (figures.containsKey("loss")) {
      LOG.info("{}: {} of {} {}", task, done, total, figures);
    } else {
      LOG.debug("{}: {} of {}", task, done, total);
    }
  }

  @Override
  public void warn(String sentence) {
    LOG.warn("{}", sentence);
  }
}
