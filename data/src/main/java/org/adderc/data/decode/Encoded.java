package org.adderc.data.decode;

import org.adderc.data.file.Signature;

/** An image file without the metadata that a codec could apply, or choke on. */
@SuppressWarnings("ArrayRecordComponent") // Passed on once, and never compared.
record Encoded(Signature format, byte[] bytes, Orientation orientation, Canvas canvas) {
  Encoded(Signature format, byte[] bytes, Orientation orientation) {
    this(format, bytes, orientation, Canvas.NONE);
  }
}
