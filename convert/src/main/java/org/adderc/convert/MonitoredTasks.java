package org.adderc.convert;

import java.time.Duration;
import org.adderc.convert.fit.Tasks;
import org.adderc.cpu.parallel.Workers;
import org.adderc.engine.Monitor;

/**
 * Threads for one long task. The one that started it reports, and so looks out for cancellation.
 */
public final class MonitoredTasks implements Tasks, AutoCloseable {
  private static final long REPORT_NANOS = Duration.ofMillis(100).toNanos();

  private final Thread owner = Thread.currentThread();
  private final int threads;
  private final Workers workers;
  private final Monitor monitor;
  private final String name;
  private final long total;
  private long done;
  private long lastReport;

  public MonitoredTasks(int threads, Monitor monitor, String name, long total) {
    this.threads = threads;
    this.monitor = monitor;
    this.name = name;
    this.total = total;
    report();
    this.workers = new Workers(threads);
  }

  /** Counts one more of the task's steps as done. */
  public void advance() {
    done++;
    report();
  }

  /** Counts the steps that are left as done, since they turned out to need no work. */
  public void finish() {
    if (done < total) {
      done = total;
      report();
    }
  }

  @Override
  public int workers() {
    return threads;
  }

  @Override
  public void forEach(int count, Task task) {
    reportIfDue();
    workers.forEach(
        count,
        (worker, index) -> {
          if (Thread.currentThread().equals(owner)) {
            reportIfDue();
          }
          task.run(worker, index);
        });
  }

  private void reportIfDue() {
    if (System.nanoTime() - lastReport > REPORT_NANOS) {
      report();
    }
  }

  @Override
  public void close() {
    workers.close();
  }

  private void report() {
    lastReport = System.nanoTime();
    monitor.progress(name, done, total);
  }
}
