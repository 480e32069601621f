package org.adderc.gpu.run;

import org.adderc.core.AddercException;

/** A compiled kernel allows fewer work-items in a group than it was written for. */
public final class GroupTooLargeException extends AddercException {
  private static final long serialVersionUID = 1;

  private final int limit;

  public GroupTooLargeException(String device, int wanted, int limit) {
    super(
        "%s runs a kernel with at most %d work-items in a group, not %d"
            .formatted(device, limit, wanted));
    this.limit = limit;
  }

  int limit() {
    return limit;
  }
}
