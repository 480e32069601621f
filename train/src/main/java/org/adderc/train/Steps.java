package org.adderc.train;

import java.io.Serializable;

/** The steps from {@code from} up to but not including {@code to}, of a run of {@code total}. */
public record Steps(long from, long to, long total) implements Serializable {
  public long count() {
    return to - from;
  }
}
