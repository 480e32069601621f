package org.adderc.spark.train;

import java.io.Serializable;
import java.util.Iterator;
import org.adderc.train.cluster.Cluster.Census;
import scala.Tuple2;

/**
 * What one or more shares hold.
 *
 * @param reason why one of the skipped rows could not be read; empty if none was skipped
 */
record Tally(
    long samples,
    long smallestShare,
    long bytes,
    int classes,
    long checksum,
    long skipped,
    String reason)
    implements Serializable {

  static Tally of(Iterator<Tuple2<Long, byte[]>> share) {
    long samples = 0;
    long bytes = 0;
    int classes = 0;
    long checksum = 0;
    long skipped = 0;
    String reason = "";
    while (share.hasNext()) {
      Tuple2<Long, byte[]> keyed = share.next();
      byte[] entry = keyed._2();
      if (Entry.isValid(entry)) {
        samples++;
        bytes += entry.length;
        classes = Math.max(classes, Entry.label(entry) + 1);
        checksum += keyed._1();
      } else {
        skipped++;
        reason = Entry.reason(entry);
      }
    }
    return new Tally(samples, samples, bytes, classes, checksum, skipped, reason);
  }

  Tally and(Tally other) {
    return new Tally(
        samples + other.samples,
        Math.min(smallestShare, other.smallestShare),
        bytes + other.bytes,
        Math.max(classes, other.classes),
        checksum + other.checksum,
        skipped + other.skipped,
        reason.isEmpty() ? other.reason : reason);
  }

  Census census() {
    return new Census(samples, smallestShare, classes, checksum);
  }
}
