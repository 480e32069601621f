package org.adderc.runtime.course;

import org.adderc.core.AddercException;

/** Layers were chosen for a run that converts none. On the command line, that is wrong usage. */
public final class NothingToConvertException extends AddercException {
  private static final long serialVersionUID = 1;

  NothingToConvertException(String message) {
    super(message);
  }
}
