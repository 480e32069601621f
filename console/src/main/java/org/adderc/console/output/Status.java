package org.adderc.console.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.LongSupplier;
import org.adderc.Progress;
import org.adderc.ProgressListener;
import org.adderc.ir.io.Names;

/** Progress and warnings, on standard error. Closing it takes any bar off the screen. */
public final class Status implements ProgressListener, AutoCloseable {
  private static final int BAR_WIDTH = 20;
  private static final String ERASE_LINE = "\r\033[K";

  // A bar that wrapped could not be redrawn in place, so the terminal is told to cut it instead.
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";

  /** How progress is shown, and how often. */
  public enum Style {
    /** One line, redrawn in place. */
    BAR(Duration.ofMillis(100)),
    /** An occasional plain line, for logs. */
    LINES(Duration.ofSeconds(10)),
    /** Warnings only. */
    QUIET(Duration.ZERO);

    private final long intervalNanos;

    Style(Duration interval) {
      this.intervalNanos = interval.toNanos();
    }
  }

  private final PrintWriter err;
  private final Style style;
  private final LongSupplier nanoClock;
  private final Set<String> warnings = new HashSet<>();

  private String task = "";
  private long taskStart;
  private long doneAtTaskStart;
  private long lastShown;
  private boolean barOnScreen;

  public Status(PrintWriter err, Style style) {
    this(err, style, System::nanoTime);
  }

  Status(PrintWriter err, Style style, LongSupplier nanoClock) {
    this.err = err;
    this.style = style;
    this.nanoClock = nanoClock;
    this.lastShown = nanoClock.getAsLong();
  }

  @Override
  public void onProgress(Progress progress) {
    show(progress.task(), progress.done(), progress.total(), progress.figures());
  }

  public synchronized void show(
      String newTask, long done, long total, Map<String, Double> figures) {
    long now = nanoClock.getAsLong();
    if (!newTask.equals(task) || done < doneAtTaskStart) {
      task = newTask;
      taskStart = now;
      doneAtTaskStart = done;
    }
    if (done >= total) {
      eraseBar();
    }
    boolean due = now - lastShown >= style.intervalNanos;
    if (style == Style.BAR && done < total && (due || !barOnScreen)) {
      err.print(ERASE_LINE + WRAP_OFF + line(done, total, figures, now) + WRAP_ON);
      err.flush();
      barOnScreen = true;
      lastShown = now;
    } else if (style == Style.LINES && due) {
      err.println(line(done, total, figures, now));
      err.flush();
      lastShown = now;
    }
  }

  @Override
  public synchronized void onWarning(String message) {
    if (warnings.add(message)) {
      eraseBar();
      err.println("warning: " + Names.printable(FlagNames.translate(message)));
      err.flush();
    }
  }

  @Override
  public synchronized void close() {
    eraseBar();
  }

  private String line(long done, long total, Map<String, Double> figures, long now) {
    double fraction = total > 0 ? Math.clamp((double) done / total, 0, 1) : 0;
    StringJoiner line = new StringJoiner("  ").add(capitalised(Names.printable(task)));
    if (style == Style.BAR) {
      int filled = (int) (fraction * BAR_WIDTH);
      line.add("[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]");
    }
    line.add((int) (100 * fraction) + "%");
    if (done > doneAtTaskStart && done < total) {
      double nanosPerUnit = (double) (now - taskStart) / (done - doneAtTaskStart);
      line.add(Figures.clock(Duration.ofNanos((long) (nanosPerUnit * (total - done)))) + " left");
    }
    figures.forEach((name, value) -> line.add(name + " " + figure(name, value)));
    return line.toString();
  }

  private static String capitalised(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static String figure(String name, double value) {
    return name.endsWith("accuracy") ? Figures.percent(value, 1) : Figures.significant(value);
  }

  private void eraseBar() {
    if (barOnScreen) {
      err.print(ERASE_LINE);
      err.flush();
      barOnScreen = false;
    }
  }
}
